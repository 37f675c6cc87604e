"""The reading of YAML into checked values, with the changes of --set."""
