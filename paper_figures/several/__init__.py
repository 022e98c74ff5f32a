"""Pictures of moves with several modes. Their numbers come from the solver, since there is no closed form."""
