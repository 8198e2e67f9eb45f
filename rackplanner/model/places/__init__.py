"""Where along its shelf a placement stands, and its location code."""
