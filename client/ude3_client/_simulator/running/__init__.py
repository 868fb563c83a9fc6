"""`ude3 run`: a study file, its session, and the simulations that are under way. It begins in `launch`."""
