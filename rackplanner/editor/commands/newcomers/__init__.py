"""The command that finds places for new products."""
