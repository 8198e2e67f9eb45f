"""One painter for the screen, paper, SVG and PNG. It uses QtGui, and no widgets."""
