"""The commands and their flags. Once released, none may be removed or change its meaning."""
