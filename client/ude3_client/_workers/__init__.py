"""`Session.optimize`: keeping a number of slots busy with trials."""
