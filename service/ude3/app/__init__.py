"""The command line, the server process and the demo."""
