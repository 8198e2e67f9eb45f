"""The map of a floor."""
