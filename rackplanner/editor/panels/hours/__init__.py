"""Where a week's work goes."""
