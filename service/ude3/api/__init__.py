"""The HTTP face of the sessions: routes, who may enter, limits and errors."""
