"""Real printers, and the paper that they hold."""
