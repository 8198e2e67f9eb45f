"""Product lists: from their rows to products and places in a plan."""
