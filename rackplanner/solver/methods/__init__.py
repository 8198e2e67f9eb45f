"""Ways to solve a Grid. Each only proposes layouts and bounds."""
