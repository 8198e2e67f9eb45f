"""The panel that lists the health of a site."""
