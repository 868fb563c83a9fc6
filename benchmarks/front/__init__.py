"""How much of a problem's front of trade-offs each solver finds in a few hundred evaluations."""
