"""Ways to solve a Grid. Each only proposes arrangements and bounds."""
