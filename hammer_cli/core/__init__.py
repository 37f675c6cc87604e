"""Mathematics and tools that more than one model needs."""
