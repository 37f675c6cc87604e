"""The commands, each in one module that reads the input, runs the analysis and presents it."""
