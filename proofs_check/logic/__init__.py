"""Kinds of statement, and how each follows from other claims. Like the engine, it knows no paper."""
