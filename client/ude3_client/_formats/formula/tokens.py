"""Cutting a formula's text into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ude3_client._formats.formula.errors import FormulaError, error_at

# What documents write. Each stands for one character, so columns stay as the user counts them.
_LOOKALIKES = {
    "−–—‐‑－": "-",
    "×·⋅∙∗": "*",
    "÷∕⁄": "/",
    "＋": "+",
    "（": "(",
    "）": ")",
    "，": ",",
    "\u200b\ufeff": " ",
}
_AS_ASCII = str.maketrans({odd: plain for group, plain in _LOOKALIKES.items() for odd in group})
_SYNONYMS = {"^": "**", "≤": "<=", "⩽": "<=", "≦": "<=", "≥": ">=", "⩾": ">=", "≧": ">="}
_RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED_DIGITS + "⁺⁻", "0123456789+-")
_PI = ("pi", "π")

_DIGITS = r"[0-9]+(?:_[0-9]+)*"
_WORD = rf"[^\W\d{_RAISED_DIGITS}¼-¾⅐-⅞][^\W{_RAISED_DIGITS}]*"
_PART = rf"(?:{_WORD}|`(?:[^`]|``)+`)"  # in backticks, a backtick is doubled
_TOKEN = re.compile(
    rf"(?P<space>\s+)"
    rf"|(?P<number>(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<name>{_PART}(?:\.{_PART})*)"
    rf"|(?P<superscript>[⁺⁻]?[{_RAISED_DIGITS}]+)"
    rf"|(?P<comparison>[<>=!]=|=[<>]|<>|[<>=≤⩽≦≥⩾≧≠])"
    rf"|(?P<symbol>\*\*|[-+*/^(),])"
)
_PARTS = re.compile(_PART)
_PLAIN_NAME = re.compile(rf"{_WORD}(?:\.{_WORD})*")
_CURES = {
    "`": "write a name between two backticks, as in `v(out)`",
    "[]{}": "use round brackets, and put a name that has other brackets in backticks, as in `x[0]`",
    "'\"‘’“”": "put an odd name in backticks, as in `max stress`",
    "√": "write sqrt(x)",
    "|": "write abs(x)",
    "%": "write a percentage as a fraction, such as 0.05; there is no remainder operator",
    "°": "angles are in radians, so write 30 * pi / 180",
}


class Token(NamedTuple):
    kind: str  # "number", "name", "pi", "superscript", "comparison", "symbol" or "end"
    value: str  # in plain spelling; a name without its backticks
    start: int
    end: int


def tokenize(text: str) -> Iterator[Token]:
    """The tokens of `text`, and then one of the kind "end"."""
    plain = text.translate(_AS_ASCII)
    start = 0
    while start < len(text):
        match = _TOKEN.match(plain, start)
        if match is None:
            raise _stray_character(text, start)
        kind, value, end = str(match.lastgroup), match[0], match.end()
        if value in _PI:
            kind, value = "pi", "pi"
        elif kind == "name":
            value = ".".join(_unquoted(part) for part in _PARTS.findall(text, start, end))
        else:
            value = _SYNONYMS.get(value, value).translate(_LOWERED)
        if kind != "space":
            yield Token(kind, value, start, end)
        start = end
    yield Token("end", "", start, start)


def quote_name(name: str) -> str:
    """`name` as a formula must write it: in backticks, unless it is a plain word or a property."""
    if _PLAIN_NAME.fullmatch(name) and name not in _PI:
        return name
    return "`" + name.replace("`", "``") + "`"


def _unquoted(part: str) -> str:
    return part[1:-1].replace("``", "`") if part.startswith("`") else part


def _stray_character(text: str, place: int) -> FormulaError:
    character = text[place]
    shown = repr(character)
    if not character.isascii():
        shown += f" ({unicodedata.name(character, 'no name').lower()})"
    cures = (cure for group, cure in _CURES.items() if character in group)
    general = "use numbers, names, + - * / ** and round brackets, and put an odd name in backticks"
    return error_at(text, place, f"unexpected {shown}", next(cures, general))
