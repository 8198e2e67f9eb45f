"""Product lists in, and placements out: sheets, then columns, then rows, then the plan."""
