"""What the parts of a location code are, and the order that they stand in."""
