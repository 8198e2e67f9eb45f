"""The dialogs that print, with their previews."""
