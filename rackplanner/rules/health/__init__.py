"""The health of a site: what is wrong with how it is stocked."""
