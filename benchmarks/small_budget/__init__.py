"""How good a design each solver finds with a few hundred evaluations."""
