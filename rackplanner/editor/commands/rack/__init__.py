"""Commands on the rack itself: its floor, bays, shelves and places."""
