"""Import: one dialog, with a part for each kind of table."""
