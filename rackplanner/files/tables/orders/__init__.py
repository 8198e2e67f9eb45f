"""Order histories: from lines of orders to each product's picks and demand in a week."""
