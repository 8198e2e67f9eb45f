"""What a window holds, with no widgets: the document, its solve and its recovery copy."""
