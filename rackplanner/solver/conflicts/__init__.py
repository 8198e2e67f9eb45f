"""Why there is no valid plan, and what would cure it."""
