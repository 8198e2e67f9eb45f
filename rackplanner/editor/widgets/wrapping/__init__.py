"""Controls that grow higher where their words are too long for one line."""
