"""What is read from a session: status, progress, tables, analysis and metrics. Nothing here writes."""
