"""Figures, one module each, and the HTML report."""
