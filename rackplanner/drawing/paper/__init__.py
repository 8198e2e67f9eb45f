"""Pages: printouts and labels, for a PDF or a printer."""
