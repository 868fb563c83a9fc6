"""Numbers as spreadsheets write them. One that could be read in two ways is never guessed."""

import math
import re
from collections.abc import Callable, Iterable
from functools import cached_property

NOT_AVAILABLE = frozenset({"", "na", "n/a", "nan", "null", "none", "<na>"})
_NO_VALUE = re.compile(r"[+-]?(?:nan(?:\(ind\))?|inf(?:inity)?|∞)|#(?:n/a|div/0!|num!|value!)")
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?")
_DOUBTFUL = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_TO_ASCII = {ord("−"): "-"} | {ord("！") + step: chr(ord("!") + step) for step in range(94)}  # full-width forms
_OTHER = {".": ",", ",": "."}
_WITH_MARK = {
    mark: re.compile(
        rf"""(?P<whole>[+-]?(?:[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other}'’\s])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*))
             (?:[{mark}](?P<fraction>[0-9]*))? (?<=[0-9{mark}]) (?(gap)|(?:[ed](?P<exponent>[+-]?[0-9]+))?)""",
        re.VERBOSE,
    )
    for mark, other in _OTHER.items()
}


class Numerals:
    """Reads the numbers of one file.

    `decimal` is the user's word on the decimal mark. Without it, 1,234 is settled by the file's other numbers,
    `texts`, and if they show nothing, by the mark that is `usual` in such a file.
    """

    def __init__(self, decimal: str | None, usual: str | None, texts: Callable[[], Iterable[str]] = tuple) -> None:
        self._decimal, self._usual, self._texts = decimal, usual, texts

    def read(self, text: str) -> float:
        """NaN and the infinities stand for a value that could not be computed. ValueError names any doubt."""
        if _PLAIN.fullmatch(text) and self._decimal != "," and not _DOUBTFUL.fullmatch(text):  # nearly all, and quick
            return float(text)
        text = _tidy(text)
        if text in NOT_AVAILABLE or _NO_VALUE.fullmatch(text):
            return float(text) if text.lstrip("+-") in ("inf", "infinity") else math.nan
        doubt = _DOUBTFUL.fullmatch(text)
        for mark in self._decimal or (self._settle(doubt[1]) if doubt else ".,"):
            if (parts := _WITH_MARK[mark].fullmatch(text)) and (parts["whole"].strip("+-") or parts["fraction"]):
                whole = parts["whole"].replace(parts["gap"] or " ", "")
                return float(f"{whole}.{parts['fraction'] or 0}e{parts['exponent'] or 0}")
        if text.endswith("%"):
            raise ValueError(
                "is in per cent; write it plainly as the session measures it, such as 0.125 or 12.5. If it is a change "
                "from a baseline, give the value itself"
            )
        with_mark = f" with the decimal mark {self._decimal!r}" if self._decimal else ""
        raise ValueError(f"is not a number{with_mark}; write it plainly, as in -1.5e3, or NaN if there is none")

    def _settle(self, mark: str) -> str:
        """The decimal mark, for a number that has `mark` before its last three digits."""
        decimal, grouping = self._habits
        if mark not in grouping and (decimal == {mark} or (not decimal and mark == self._usual)):
            return mark
        if mark in grouping and mark not in decimal:
            return _OTHER[mark]
        raise ValueError(
            f"is ambiguous: its {mark!r} may mark decimals or thousands. Name the decimal mark with --decimal point "
            "or --decimal comma"
        )

    @cached_property
    def _habits(self) -> tuple[set[str], set[str]]:
        """The marks that this file's unmistakable numbers use for decimals, and for thousands."""
        decimal, grouping = set(), set()
        for text in map(_tidy, self._texts()):
            for mark, pattern in () if _DOUBTFUL.fullmatch(text) else _WITH_MARK.items():
                if parts := pattern.fullmatch(text):
                    decimal |= {mark} if parts["fraction"] else set()
                    grouping |= {parts["gap"]}
        return decimal, grouping


def _tidy(text: str) -> str:
    return text.strip().removeprefix("'").translate(_TO_ASCII).lower()
