"""A WMS's list of locations: from its rows to a floor, and keeping that floor in step."""
