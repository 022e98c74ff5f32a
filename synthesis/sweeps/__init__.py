"""Many maneuvers at once: a plan of cases, the processes that solve them, and the table that they fill."""
