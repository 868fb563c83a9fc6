"""The report: one HTML file with no script, that needs nothing else."""
