"""What a stock file means."""
