"""The pictures of products: read from their folder, kept small, and painted."""
