"""Each command has one module, which reads the input, calls the analysis and presents the
result.
"""
