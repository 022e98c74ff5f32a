"""Numbers: minimum-time maneuvers, in float64 and at any precision, and physical plants."""
