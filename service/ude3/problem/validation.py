"""Field types shared by everything that users send, and plain sentences for what is wrong with it."""

import difflib
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from ude3.problem import limits

_FORMS = ("number", "label", "by name", "in order")  # the tags of a field that has several forms


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value  # as in `"budget": 1e4`


def _label(value: Any) -> Any:
    if isinstance(value, str) and (not value.isprintable() or value != value.strip()):
        raise ValueError("may hold no invisible or control characters, and no spaces at its ends")
    return value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Flag = Annotated[bool, Field(strict=True)]
Label = Annotated[str, Field(min_length=1, max_length=limits.NAME_LENGTH), BeforeValidator(_label)]
Text = Annotated[str, Field(min_length=1), BeforeValidator(_label)]
WHOLE = BeforeValidator(_whole)  # goes after a field's own bounds, or they are left out of the schema
Budget = Annotated[int, Field(strict=True, ge=1, le=limits.BUDGET), WHOLE]
Count = Annotated[int, Field(strict=True, ge=1, le=10_000), WHOLE]


def if_used(default: Any = None, **options: Any) -> Any:
    """A field that is left out of a dump while it has its default, so that those who do not use it never see it."""
    return Field(default, exclude_if=lambda value: value == default, **options)


class Strict(BaseModel):
    """Refuses an unknown field by name, so that a typo never silently drops what the user meant."""

    model_config = ConfigDict(extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_fields(cls, data: Any) -> Any:
        known = cls.__pydantic_fields__.keys()
        if isinstance(data, dict) and not data.keys() <= known:
            unknown = next(key for key in data if key not in known)
            raise ValueError(f"unknown field {quote(unknown)}; {suggest(str(unknown), known)}")
        return data


def quote(text: object) -> str:
    """A user's text, short and safe to print."""
    return repr(str(text)[: limits.NAME_LENGTH])


def suggest(word: str, known: Iterable[str]) -> str:
    by_case = {name.casefold(): name for name in known}
    if close := difflib.get_close_matches(word[: limits.NAME_LENGTH].casefold(), by_case, n=1):
        return f"did you mean {by_case[close[0]]!r}?"
    names = list(by_case.values())
    return f"use one of {', '.join(names[:20])}{', ...' * (len(names) > 20)}" if names else "leave it out"


def describe(errors: Sequence[Any]) -> str:
    """Pydantic's errors on one line. The input is never echoed: it may be huge, or not encodable."""
    sentences = []
    for error in errors[:5]:
        path = [part for part in error["loc"] if part not in _FORMS]
        parts = (f"[{part}]" if isinstance(part, int) else f".{quote(part)[1:-1]}" for part in path)
        place = "".join(parts).removeprefix(".body").lstrip(".")
        message = error["msg"].removeprefix("Value error, ")
        if error["type"] in ("model_type", "model_attributes_type"):
            message = 'should be an object with named fields, as in {"name": ...}'
        elif error["type"] in ("float_type", "int_type") and isinstance(error.get("input"), str):
            message += ", written without quotes"
        sentences.append(f"{place}: {message}" if place else message)
    return "; ".join(sentences) + (f"; and {len(errors) - 5} more" if len(errors) > 5 else "")
