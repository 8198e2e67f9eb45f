"""The window. A gesture makes a pure edit, the document keeps it, and the views follow."""
