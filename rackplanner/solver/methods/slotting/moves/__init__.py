"""One module for each kind of move. Each returns whether it made one, which may be taken back."""
