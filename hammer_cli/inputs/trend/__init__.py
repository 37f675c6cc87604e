"""What a trend file means."""
