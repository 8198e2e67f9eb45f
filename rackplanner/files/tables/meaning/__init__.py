"""What each column and each cell means."""
