"""Real machines: from kilograms and hertz to a command that a controller can play."""
