"""Tables for a WMS: every location, in our columns or in those of a file of its own."""
