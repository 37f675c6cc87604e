"""Tables of abundance by year, for trends and for the counts of a stage model."""
