"""A file as sheets of cells."""
