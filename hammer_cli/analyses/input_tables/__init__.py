"""The chapter "Inputs" of a report, from which a reader can write the input files again."""
