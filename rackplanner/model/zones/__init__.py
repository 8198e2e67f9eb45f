"""Zone picking: cutting a floor into zones, editing them, and what they mean for the crew."""
