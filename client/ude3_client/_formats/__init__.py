"""What both the server and the client read or write. Pure functions, with no dependency."""
