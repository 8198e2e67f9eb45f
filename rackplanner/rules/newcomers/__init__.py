"""Places for products that have none, and the dead products that could make room."""
