"""SymPy derives each formula from the equations of motion."""
