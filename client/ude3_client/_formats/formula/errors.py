"""What is wrong with a formula, and where."""

_EXCERPT_REACH = 30  # characters shown on each side of the place


class FormulaError(ValueError):
    """A formula cannot be read. The message is one line, with the place and the cure."""


def error_at(text: str, place: int, problem: str, cure: str) -> FormulaError:
    """The error for the character `text[place]`."""
    start, end = max(place - _EXCERPT_REACH, 0), place + _EXCERPT_REACH
    excerpt = ("..." if start else "") + text[start:end] + ("..." if end < len(text) else "")
    message = f'{problem} at column {place + 1} of "{excerpt}": {cure}'
    return FormulaError("".join(character if character.isprintable() else " " for character in message))
