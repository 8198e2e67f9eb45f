"""Rackplanner."""
