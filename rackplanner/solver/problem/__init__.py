"""The request as arrays, its objective, the searches' start, and the way back to a plan."""
