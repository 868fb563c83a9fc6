"""Tables, connections, locking and migrations, for SQLite and PostgreSQL alike."""
