"""Turns an external program and a study file into a function that `Session.optimize` can call."""
