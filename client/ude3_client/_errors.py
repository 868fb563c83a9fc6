class Ude3Error(Exception):
    """The base of the SDK's errors. The message names the cause and the cure."""


class InvalidRequest(Ude3Error):
    """Something that was sent or returned is wrong. Nothing changed."""


class NotFound(InvalidRequest):
    """There is no such session."""


class Conflict(InvalidRequest):
    """A session of that name exists, with another definition."""


class Unauthorized(Ude3Error):
    """The token is missing or wrong, or does not allow this."""


class ServerUnavailable(Ude3Error):
    """The server or its database stayed away for longer than `retry_seconds`."""


class TooManyFailures(Ude3Error):
    """So many trials failed in a row that this machine is probably broken."""


class TrialFailed(Exception):
    """Raise it in `simulate` to fail the trial with exactly this reason."""


class CannotSimulate(Exception):
    """Raised by a `simulate` of ours that could run no design at all. The run stops, and no trial is charged."""


class Misspelt(Exception):
    """Marks an error as a slip in a name, which no other design would mend."""


class UnknownVariable(KeyError, Misspelt):
    pass


class MisspeltOutput(TrialFailed, Misspelt):
    pass
