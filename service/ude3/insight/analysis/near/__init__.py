"""Models of each output close to one design, for slopes and prices."""
