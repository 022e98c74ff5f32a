"""Conjectures on moves with several modes: how to state one, how it is searched, and those we ship."""
