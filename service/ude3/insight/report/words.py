"""Numbers, counts and lists as the report writes them."""

from collections.abc import Sequence

from ude3.insight.analysis.sentences import number

NAME_LENGTH = 60


def shown(value: float | str | None, digits: int = 6) -> str:
    return "–" if value is None else str(value) if isinstance(value, str | int) else number(value, digits)


def percent(share: float | None) -> str:
    """A share that is not 0 is never shown as 0, since its sign says whether a limit is kept."""
    if share is None:
        return "–"
    if abs(share) >= 10:
        return "> 999%" if share > 0 else "< -999%"
    if 0 < abs(share) < 0.001:
        return "< 0.1%" if share > 0 else "just past"
    return f"{share + 0.0:.1%}"


def time(timestamp: str) -> str:
    return f"{timestamp[:10]} {timestamp[11:16]} UTC"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def clipped(text: str) -> str:
    """Both ends stay, since long names often differ only at the end."""
    half = NAME_LENGTH // 2
    return text if len(text) <= NAME_LENGTH else f"{text[:half]}…{text[1 - half :]}"


def listed(items: Sequence[str], most: int, noun: str) -> str:
    """As in "a, b and 3 more variables"."""
    parts = [*items[:most], counted(len(items) - most, f"more {noun}")] if len(items) > most else items
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
