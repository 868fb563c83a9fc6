"""Reads a column of a simulator's tables. Each line with numbers is a row, is left out for a reason, or is in doubt."""
