"""What is written to a session: asks, tells, leases, imports and revisions. Each is one transaction."""
