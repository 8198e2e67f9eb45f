"""What is the same for every kind of table: its header, its columns and its rows."""
