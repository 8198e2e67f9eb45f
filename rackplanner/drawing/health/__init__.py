"""The health of a site, as a PDF or a table."""
