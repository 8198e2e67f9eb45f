"""Ways to solve a problem. Each only proposes arrangements and bounds."""
