"""The report of a replay, for a manager."""
