"""Text, colours and badges."""
