"""Kinds of statement, and how each follows from other claims."""
