"""From the locations of a list to a floor with products in it."""
