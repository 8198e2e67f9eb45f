"""Optimise: the problem as arrays, the methods that solve it, and why a rack cannot work."""
