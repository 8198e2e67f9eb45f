"""The clock, the best plan so far, and the processes."""
