"""Tables of abundance by year, in any layout, for trends and for the stage model's counts."""
