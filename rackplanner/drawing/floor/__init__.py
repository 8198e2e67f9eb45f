"""The floor from above."""
