"""The dialogs that make a floor, and say how it is walked."""
