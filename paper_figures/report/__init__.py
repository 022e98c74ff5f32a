"""The HTML report: one file that holds every verdict and every figure, and loads nothing."""
