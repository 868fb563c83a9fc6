"""Looks at a simulator's log of any size in bounded memory."""

import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ude3_client._formats.text import BYTE_ORDER_MARK, detect_encoding, open_text, read_text

WHOLE_FILE_BYTES = 8 << 20
BLOCK = 1 << 20
CONTEXT = 64 << 10
LINES_AHEAD = 100
_QUOTED_CHARACTERS = 160
_TAIL_BYTES = 4096
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[mK]")


@dataclass
class Window:
    """One block of a log, `text[start:stop]`, with some context on either side."""

    text: str
    start: int
    stop: int
    lines_before: int
    is_last: bool
    _counted: tuple[int, int] = (0, 0)  # an offset in the block, and the line endings before it

    @cached_property
    def _folded(self) -> bytes:
        return _fold(self.text)

    @cached_property
    def object_starts(self) -> list[int]:
        """Where a JSON object may begin."""
        return [match.start() for match in re.finditer(r'\{\s*"', self.text)]

    def holds(self, words: Iterable[bytes]) -> bool:
        """Whether any of these lower-case words is in the text, in any case."""
        return any(word in self._folded for word in words)

    def matches(self, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """Those that begin in the block."""
        return itertools.takewhile(lambda match: match.start() < self.stop, pattern.finditer(self.text, self.start))

    def mentions(self, word: str) -> Iterator[int]:
        """Where `word` may begin in the block, in any case, from last to first."""
        needle, position = _fold(word), self.stop
        while (position := self._folded.rfind(needle, self.start, position + len(needle) - 1)) >= 0:
            yield position

    def may_label(self, word: str) -> bool:
        """A quick test that spares looking at each mention of a word that never precedes `=` or `:`."""
        return re.search(re.escape(_fold(word)) + rb'["?\s]*[=:]', self._folded) is not None

    def line_number(self, position: int) -> int:
        offset, lines = self._counted if self.start + self._counted[0] <= position else (0, 0)
        lines += self.text.count("\n", self.start + offset, position)
        self._counted = (max(position - self.start, 0), lines)
        return self.lines_before + lines + 1

    def before(self, position: int) -> str:
        """What precedes `position` on its line, as far as is worth quoting."""
        return self.text[max(0, position - _QUOTED_CHARACTERS // 2) : position].rpartition("\n")[2]

    def after(self, position: int) -> str:
        end = self.text.find("\n", position, position + CONTEXT)
        return self.text[position : end if end >= 0 else position + CONTEXT]

    def quote(self, position: int) -> str:
        return quotable(self.before(position) + self.after(position))


class Lines:
    """The lines of one file, window by window, with a view of those ahead. A line of more than a block is cut short."""

    def __init__(self) -> None:
        self._lines = [""]  # the last is unfinished
        self._first = 1  # the number of the first of them

    def of(self, window: Window) -> Iterator[tuple[int, str]]:
        """Each line's number and text. The last few wait for the next window."""
        self._lines += (self._lines.pop() + window.text[window.start : window.stop]).split("\n")
        ready = len(self._lines) if window.is_last else max(0, len(self._lines) - LINES_AHEAD - 1)
        yield from enumerate(itertools.islice(self._lines, ready), self._first)
        self._lines = [line[:BLOCK] for line in self._lines[ready:]]
        self._first += ready

    def after(self, number: int) -> list[str]:
        """Up to `LINES_AHEAD` of them."""
        start = number - self._first + 1
        return self._lines[start : start + LINES_AHEAD]

    def is_unended(self, number: int) -> bool:
        return number - self._first + 1 == len(self._lines)


def windows(path: Path) -> Iterator[Window]:
    """Cover the file with windows. A small file is a single one."""
    size = WHOLE_FILE_BYTES if path.stat().st_size <= WHOLE_FILE_BYTES else BLOCK
    with open_text(path) as stream:
        blocks = iter(lambda: stream.read(size) + stream.readline(CONTEXT), "")
        plain = map(_plain, blocks)
        behind, block, lines = "", next(plain, ""), 0
        while block:
            ahead = next(plain, "")
            yield Window(behind + block + ahead[:CONTEXT], len(behind), len(behind) + len(block), lines, not ahead)
            behind, block, lines = block[-CONTEXT:], ahead, lines + block.count("\n")


def last_lines(path: Path, count: int = 4, within: int = _TAIL_BYTES) -> list[str]:
    """The last lines that are not blank, fit to quote, from the last `within` bytes."""
    if not path.is_file():
        return []
    with path.open("rb") as file:
        head = file.read(_TAIL_BYTES)
        skipped = max(0, path.stat().st_size - within) // 4 * 4  # whole characters of UTF-16 and UTF-32
        file.seek(skipped)
        mark = BYTE_ORDER_MARK.encode(detect_encoding(head)) if skipped else b""
        text = _plain(read_text(mark + file.read(2 * within)))
    return [line for line in map(quotable, text.split("\n")) if line][-count:]


def _plain(text: str) -> str:
    """Without what only looks like a space or a colour. Between digits, a no-break space groups them."""
    if "\xa0" in text:
        text = re.sub("\xa0(?![0-9])|(?<![0-9])\xa0", " ", text)
    return _COLOUR_CODE.sub("", text).replace("\0", " ")


def _fold(text: str) -> bytes:
    # Unlike str.lower, this keeps every position.
    return text.encode("ascii", "replace").lower()


def quotable(line: str) -> str:
    line = line.strip()
    shown = line[:_QUOTED_CHARACTERS]
    if not shown.isprintable():
        shown = "".join(char if char.isprintable() else " " for char in shown).strip()
    return shown + "…" if len(line) > _QUOTED_CHARACTERS else shown
