"""Importing a product list or an order history."""
