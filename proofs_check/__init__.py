"""The checkers, and apart from them the claims that they decide."""
