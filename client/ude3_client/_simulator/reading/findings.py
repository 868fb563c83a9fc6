"""What reading gives: a mention in a file, one output's reading, and the findings of a whole folder."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ude3_client._simulator.reading.log import Window, quotable
from ude3_client._simulator.reading.number import parse_number


@dataclass(frozen=True)
class Reading:
    """An output's value, or else the problem with it, and the line that it came from, if any."""

    value: float | None = None
    problem: str = ""
    line_number: int | None = None
    line: str = ""
    is_misspelt: bool = False
    file: str = ""
    how: str = ""  # such as "mean of 50 values"
    is_further: bool = False  # the study did not ask for it
    account: str = ""  # of a table: which lines were its rows, and which were left out
    warning: str = ""  # why the value may not be the one that was meant

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line_number}" if self.line_number else self.file

    @property
    def quoted_place(self) -> str:
        return f'{self.place} "{self.line}"' if self.line else self.place


@dataclass(frozen=True)
class Findings:
    """`failure` says why the trial failed, and is empty if it did not."""

    readings: dict[str, Reading]
    values: dict[str, float | None]
    failure: str = ""
    is_misspelt: bool = False


class Mention(NamedTuple):
    """One row or match: the text of its value, or else why it has none."""

    text: str
    problem: str
    line_number: int | None
    line: str
    beside: str = ""  # the row's cell in the column that weighs it, or else on the table's axis
    may_be_no_row: bool = False  # that is its only problem, and `text` is its value if it is one

    @classmethod
    def at(cls, window: Window, position: int, text: str = "", problem: str = "") -> "Mention":
        return cls(text, problem, window.line_number(position), window.quote(position))

    def number(self) -> float:
        if self.problem:
            raise ValueError(self.problem)
        return parse_number(self.text)

    def reading(self, file: str) -> Reading:
        try:
            return Reading(self.number(), "", self.line_number, quotable(self.line), file=file)
        except ValueError as doubt:
            return Reading(None, str(doubt), self.line_number, quotable(self.line), file=file)


class Finder(Protocol):
    """Finds one output in one file."""

    def scan(self, window: Window) -> Iterable[Mention]:
        """The mentions in the file's next window, in order. Those that cannot be taken may be left out."""

    def absence(self) -> Reading:
        """Why there was none in the whole file."""
