"""One module a command: read, call, present."""
