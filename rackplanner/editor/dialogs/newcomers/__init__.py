"""What is asked when new products are given places."""
