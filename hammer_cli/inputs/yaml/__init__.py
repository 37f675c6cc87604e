"""YAML: text to nodes, the shapes that they may have, uncertain values and overrides."""
