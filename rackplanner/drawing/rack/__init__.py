"""The rack itself: where everything stands, and its painter."""
