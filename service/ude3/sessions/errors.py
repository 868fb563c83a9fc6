class Refusal(Exception):
    """A request that changed nothing. The message names the cause and the cure."""


class NotFound(Refusal):
    pass


class Conflict(Refusal):
    pass


class Forbidden(Refusal):
    pass


class Invalid(Refusal):
    pass
