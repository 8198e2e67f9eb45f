"""Annealing for any objective and any number of bays, steered by a price on each shelf's length."""
