"""Published values beside the values that hammer computes."""
