"""What runs as machine code."""
