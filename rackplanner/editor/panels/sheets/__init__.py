"""The tables that work like sheets in Excel."""
