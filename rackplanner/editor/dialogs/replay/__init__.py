"""Shows what orders take on two layouts."""
