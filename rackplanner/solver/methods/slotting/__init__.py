"""The search that gives each product its slot, for any objective. docs/search.md explains it."""
