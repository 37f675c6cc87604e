"""What a stage file means."""
