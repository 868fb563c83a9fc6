"""A row of units below a table's header. It holds no number, so no result is lost by passing over it."""

import re
from collections.abc import Sequence
from typing import Any

from ude3_client._transfer.headers import Header
from ude3_client._transfer.numerals import NOT_AVAILABLE
from ude3_client._transfer.wanted import Wanted

_NO_UNIT = re.compile(r"[-\u2010-\u2015\u2212/]*|\[[-\s1]*\]|\([-\s1]*\)")  # marks a plain number
_BRACKETED = re.compile(r"\[.+\]|\(.+\)")
_UNIT = re.compile(r"(?!inf)(?:1 ?/ ?)?(?:[^\W\d]|[%‰°℃$€£\"]).{0,23}", re.IGNORECASE)  # not 3 mm, nor 10^3 kg


def units_in(cells: Sequence[Any], header: Header, wanted: Wanted) -> dict[str, str] | None:
    """The units of the session's columns, by name, if this is a row of units."""
    if not all(isinstance(cell, str) for cell in cells):
        return None
    texts = {field: cells[at].strip().removeprefix("'") for field, at in header.places.items() if at < len(cells)}
    if any(texts.get(column) in (each.get("choices") or ()) for column, each in wanted.variables.items()):
        return None
    filled = {field: text for field, text in texts.items() if not _NO_UNIT.fullmatch(text)}
    units = {column.name: filled[column] for column in wanted.numeric if column in filled}
    if not all(_UNIT.fullmatch(_bare(text)) for text in units.values()):
        return None
    if any(field not in wanted.numeric and not _BRACKETED.fullmatch(text) for field, text in filled.items()):
        return None  # it has a misspelt label, a state or an error
    if not any(texts.values()) or (units and all(text.lower() in NOT_AVAILABLE for text in units.values())):
        return None
    if len(texts) == 1 and not all(map(_BRACKETED.fullmatch, units.values())):
        return None  # a lone word may be a number with a typing error
    return units


def _bare(text: str) -> str:
    return text[1:-1].strip() if _BRACKETED.fullmatch(text) else text
