"""Ask, tell, leases and the budget. Each operation is one transaction under its session's lock."""
