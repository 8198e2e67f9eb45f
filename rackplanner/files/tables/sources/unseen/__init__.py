"""What python-calamine leaves out of a workbook, and each sheet's size before it is read."""
