"""Users' values as plain data, and users' text as something safe to print."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from numbers import Integral
from typing import Any, SupportsFloat

DEEPEST = 24  # within the server's limit on nesting


def plain(value: Any, levels: int = DEEPEST) -> Any:
    """What `json` can write. NumPy's values are known by `tolist`, so NumPy is never imported."""
    if value is None or type(value) in (float, int, str, bool):
        return value
    if levels == 0:
        return "..."
    if isinstance(value, Mapping):
        return {str(key): plain(item, levels - 1) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item, levels - 1) for item in value]
    try:
        return _converted(value, levels)
    except Exception:  # an odd extra must not cost the result beside it
        return f"<{type(value).__name__}>"


def _converted(value: Any, levels: int) -> Any:
    if hasattr(value, "tolist") and type(listed := value.tolist()) is not type(value):
        return plain(listed, levels)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, SupportsFloat):
        with suppress(TypeError, ValueError):
            return float(value)
    return str(value)


def plain_designs(designs: Any) -> Any:
    """A list of designs, from any collection of them, from a DataFrame, or from one alone."""
    if hasattr(designs, "columns") and hasattr(designs, "to_dict"):
        designs = designs.to_dict("records")
    if hasattr(designs, "keys"):
        designs = [designs]
    if isinstance(designs, str) or not isinstance(designs, Iterable):
        return plain(designs)
    return [plain(dict(each) if hasattr(each, "keys") else getattr(each, "params", each)) for each in designs]


def printable(text: object, keep: str = "") -> str:
    """Escapes control characters, so that a simulator's output cannot steer the terminal."""
    return "".join(each if each.isprintable() or each in keep else repr(each)[1:-1] for each in str(text))
