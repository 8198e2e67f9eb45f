"""Ways to solve a Problem. Each only proposes layouts and bounds."""
