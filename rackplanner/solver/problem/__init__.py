"""The request as arrays, its objective, the lawful start, and the way back to a plan."""
