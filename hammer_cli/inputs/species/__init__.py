"""What a species table means."""
