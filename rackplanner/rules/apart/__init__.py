"""Products that are kept apart."""
