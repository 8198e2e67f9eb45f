"""A first plan in milliseconds."""
