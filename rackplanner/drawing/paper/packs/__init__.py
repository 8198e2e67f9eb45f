"""What is printed for one zone alone."""
