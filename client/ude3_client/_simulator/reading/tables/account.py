"""Says which lines of a file were the rows of a table, and why the other lines with numbers were not."""

import re

_DIGIT = re.compile(r"[0-9]")
_REASONS_SHOWN = 4


class Account:
    def __init__(self) -> None:
        self._rows = self._first = self._last = 0
        self._left_out = _Tally()
        self._since_row = _Tally()  # these count only if the table goes on
        self._is_past_table = False

    def row(self, first: int, last: int) -> None:
        if self._is_past_table:
            self._left_out.absorb(self._since_row)
            self._is_past_table = False
        self._rows, self._first, self._last = self._rows + 1, self._first or first, last

    def leave_out(self, number: int, line: str, reason: str, *, is_in_table: bool = False) -> None:
        """Unless `is_in_table`, a line counts only between two rows, or directly below one."""
        self._is_past_table |= not line.strip()
        if (self._rows or is_in_table) and _DIGIT.search(line):
            (self._since_row if self._is_past_table and not is_in_table else self._left_out).add(number, reason)

    def __str__(self) -> str:
        lines = f"lines {self._first} to {self._last}" if self._last > self._first else f"line {self._first}"
        rows, count = f"{self._rows:,} row{'s' * (self._rows != 1)}, {lines}", self._left_out.count
        if not count:
            return rows
        examples = sorted((number, reason) for reason, number in self._left_out.firsts.items())[:_REASONS_SHOWN]
        such_as = ", such as" if count > len(examples) else ":"
        shown = ", ".join(f"line {number} ({reason})" for number, reason in examples)
        return f"{rows}; {count:,} line{'s' * (count > 1)} left out{such_as} {shown}"


class _Tally:
    def __init__(self) -> None:
        self.count = 0
        self.firsts: dict[str, int] = {}  # for each reason

    def add(self, number: int, reason: str) -> None:
        self.count += 1
        self.firsts.setdefault(reason, number)

    def absorb(self, later: "_Tally") -> None:
        self.count, self.firsts = self.count + later.count, later.firsts | self.firsts
        later.count, later.firsts = 0, {}
