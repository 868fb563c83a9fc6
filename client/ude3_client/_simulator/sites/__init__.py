"""Running one command in one folder, here or as a batch job, so that any later process can take it over."""
