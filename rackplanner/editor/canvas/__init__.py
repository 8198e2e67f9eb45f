"""The rack on the screen, and what the mouse does to it."""
