class StorageError(Exception):
    """The database cannot be used as it is set up. The message says what to change."""


class Unavailable(StorageError):
    """The database is away, full or busy just now. The transaction was not acknowledged."""
