"""Looks at a simulator's log of any size in bounded memory."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ude3_client._formats.text import BYTE_ORDER_MARK, detect_encoding, open_text, read_text

WHOLE_FILE_BYTES = 8 << 20
BLOCK = 1 << 20
CONTEXT = 64 << 10
_QUOTED_CHARACTERS = 160
_TAIL_BYTES = 4096
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[mK]")


@dataclass(frozen=True)
class Window:
    """One block of a log, `text[start:stop]`, with some context on either side."""

    text: str
    start: int
    stop: int
    lines_before: int

    @cached_property
    def _folded(self) -> bytes:
        return _fold(self.text)

    def mentions(self, word: str) -> Iterator[int]:
        """Where `word` may begin in the block, in any case, from last to first."""
        needle, position = _fold(word), self.stop
        while (position := self._folded.rfind(needle, self.start, position + len(needle) - 1)) >= 0:
            yield position

    def may_label(self, word: str) -> bool:
        """A quick test that spares looking at each mention of a word that never precedes `=` or `:`."""
        return re.search(re.escape(_fold(word)) + rb'["?\s]*[=:]', self._folded) is not None

    def line_number(self, position: int) -> int:
        return self.lines_before + self.text.count("\n", self.start, position) + 1

    def before(self, position: int) -> str:
        """What precedes `position` on its line, as far as is worth quoting."""
        return self.text[max(0, position - _QUOTED_CHARACTERS // 2) : position].rpartition("\n")[2]

    def after(self, position: int) -> str:
        return self.text[position : position + CONTEXT].partition("\n")[0]

    def quote(self, position: int) -> str:
        return _printable(self.before(position) + self.after(position))


def windows(path: Path) -> Iterator[Window]:
    """Cover the file with windows. A small file is a single one."""
    size = WHOLE_FILE_BYTES if path.stat().st_size <= WHOLE_FILE_BYTES else BLOCK
    with open_text(path) as stream:
        blocks = iter(lambda: stream.read(size) + stream.readline(CONTEXT), "")
        plain = map(_plain, blocks)
        behind, block, lines = "", next(plain, ""), 0
        while block:
            ahead = next(plain, "")
            yield Window(behind + block + ahead[:CONTEXT], len(behind), len(behind) + len(block), lines)
            behind, block, lines = block[-CONTEXT:], ahead, lines + block.count("\n")


def last_lines(path: Path, count: int = 4) -> list[str]:
    """The last lines that are not blank, fit to quote."""
    if not path.is_file():
        return []
    with path.open("rb") as file:
        head = file.read(_TAIL_BYTES)
        skipped = max(0, path.stat().st_size - _TAIL_BYTES) // 4 * 4  # whole characters of UTF-16 and UTF-32
        file.seek(skipped)
        mark = BYTE_ORDER_MARK.encode(detect_encoding(head)) if skipped else b""
        text = _plain(read_text(mark + file.read(2 * _TAIL_BYTES)))
    return [line for line in map(_printable, text.split("\n")) if line][-count:]


def _plain(text: str) -> str:
    """Without what only looks like a space or a colour. Between digits, a no-break space groups them."""
    if "\xa0" in text:
        text = re.sub("\xa0(?![0-9])|(?<![0-9])\xa0", " ", text)
    return _COLOUR_CODE.sub("", text).replace("\0", " ")


def _fold(text: str) -> bytes:
    # Unlike str.lower, this keeps every position.
    return text.encode("ascii", "replace").lower()


def _printable(line: str) -> str:
    line = line.strip()
    shown = "".join(char if char.isprintable() else " " for char in line[:_QUOTED_CHARACTERS]).strip()
    return shown + "…" if len(line) > _QUOTED_CHARACTERS else shown
