"""Boxes for numbers and dates, which read what is typed in the user's language."""
