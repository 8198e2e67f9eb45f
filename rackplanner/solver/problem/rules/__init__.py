"""What the rules ask of a problem."""
