"""Edits to bays, bins and floors."""
