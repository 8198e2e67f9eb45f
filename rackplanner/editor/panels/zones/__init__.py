"""The panel of the pickers' zones."""
