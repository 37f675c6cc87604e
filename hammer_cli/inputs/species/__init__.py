"""Tables that give the life histories of species."""
