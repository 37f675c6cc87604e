"""Stock files: their keys, their checks and the life histories that they describe."""
