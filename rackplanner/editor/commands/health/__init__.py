"""Showing and saving the health of a site."""
