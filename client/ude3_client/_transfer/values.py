"""One cell as a number, or as a variable's value, checked as the server will check it."""

import math
import reprlib
import unicodedata
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from ude3_client._transfer.numerals import Numerals

OFF_STEP = 1e-6  # of a step, as the server has it


def is_blank(value: Any) -> bool:
    return isinstance(value, str) and not value.strip()


def is_name(text: str) -> bool:
    """Whether an output may be called so."""
    return 0 < len(text) <= 200 and text.isprintable() and text == text.strip()


def number(name: str, value: Any, numerals: Numerals) -> float:
    """NaN stands for a value that could not be computed."""
    try:
        if value is None:
            return math.nan
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise ValueError("is not a number")
        return numerals.read(value) if isinstance(value, str) else float(value)
    except (ValueError, OverflowError) as error:
        cause = "is too large" if isinstance(error, OverflowError) else error
        raise ValueError(f"{name} = {reprlib.repr(value)} {cause}") from None


def setting(variable: Mapping[str, Any], value: Any, numerals: Numerals) -> float | str:
    """A finite number, or a label. The variable need not allow it."""
    name, choices = variable["name"], variable.get("choices")
    if is_blank(value) or (choices and (value is None or value != value)):
        raise ValueError(f"{name} is missing; give its value, or remove the row")
    if choices:
        return _label(name, value, choices)
    if not math.isfinite(found := number(name, value, numerals)):
        raise ValueError(f"{name} is not a finite number; give its value, or remove the row")
    return found


def objection(variable: Mapping[str, Any], value: Any) -> str | None:
    """Why the variable cannot have this setting."""
    if choices := variable.get("choices"):
        return None if value in choices else f"is not one of its choices, {', '.join(list(choices)[:8])}"
    if variable.get("values"):
        return None if value in variable["values"] else "is not one of its listed values"
    if not variable["low"] <= value <= variable["high"]:
        return f"is outside its bounds [{variable['low']}, {variable['high']}]"
    if (step := variable.get("step")) and abs(math.remainder((value - variable["low"]) / step, 1)) > OFF_STEP:
        return f"is not on its steps of {step}"
    return "is not a whole number" if variable["integer"] and not value.is_integer() else None


def _label(name: str, value: Any, choices: Collection[str]) -> str:
    """Spreadsheets and pandas turn `true` into TRUE and `1` into 1.0, which is undone where only one label fits."""
    if not isinstance(value, str | int | float):
        raise ValueError(f"{name} = {reprlib.repr(value)} is not a label")
    text = str(value).strip()
    if isinstance(value, str) and text in choices:
        return text
    alike = [label for label in choices if _meaning(label) == _meaning(text)]
    if len(alike) > 1:
        raise ValueError(f"{name} = {text[:200]} could be {alike[0]!r} or {alike[1]!r}; write it as text, exactly")
    return alike[0] if alike else text


def _meaning(text: str) -> float | str:
    with suppress(ValueError):
        if "_" not in text and math.isfinite(float(text)):
            return float(text)
    return unicodedata.normalize("NFKC", text).casefold()
