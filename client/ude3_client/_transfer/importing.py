"""The import: every row is read and checked, and only then sent, in batches that the server takes."""

import json
import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ude3_client._errors import Ude3Error
from ude3_client._transfer.rows import Imported, Outside, Row, Skipped, check_design, read_result
from ude3_client._transfer.sources import read_rows
from ude3_client._transfer.wanted import Wanted

BATCH_RESULTS = 10_000
BATCH_BYTES = 16 * 2**20


def import_results(
    source: Any,
    definition: Mapping[str, Any],
    send: Callable[..., Mapping[str, int]],
    *,
    decimal: str | None,
    skip_outside: bool,
) -> dict[str, Any]:
    """`send` takes a batch, and the route's options by name."""
    found = _Found(Wanted(definition), skip_outside)
    columns = read_rows(source, found.wanted, decimal, found.take, "Nothing was imported")
    counts = found.counts
    for batch in _batches(found.results):
        try:
            counts.update(send(batch, **found.options))
        except Ude3Error as error:
            done = f" {counts['imported']} results are in; import again to add the rest." * bool(counts["imported"])
            raise type(error)(f"{error}{done}") from None
    remarks = {"outputs": list(found.further), "read_as": columns.guessed, "units": columns.units}
    return {**counts, "ignored_columns": list(columns.ignored)} | {key: each for key, each in remarks.items() if each}


class _Found:
    """The results of a file, and the counts of its rows by kind."""

    def __init__(self, wanted: Wanted, skip_outside: bool) -> None:
        self.wanted, self._skip_outside = wanted, skip_outside
        self.results: list[Imported] = []
        self.counts = Counter(imported=0, duplicates=0, open=0, outside=0)
        self.options: dict[str, bool] = {}
        self.further: dict[str, None] = {}

    def take(self, row: Row) -> None:
        try:
            result = read_result(row, self.wanted)
            self._admit(result, row)
        except Skipped as kind:
            self.counts[str(kind)] += 1
            return
        self.results.append(result)
        self.further |= dict.fromkeys(row.further)
        if kind_of_result := self._kind(result):
            self.counts[kind_of_result] += 1

    def _admit(self, result: Imported, row: Row) -> None:
        try:
            check_design(result["x"], self.wanted)
        except Outside:
            if self._skip_outside:
                raise Skipped("outside") from None
            if not row.was_outside:
                raise
            self.options["keep_outside"] = True

    def _kind(self, result: Imported) -> str | None:
        if "retracted" in result:
            return "retracted"
        told = {self.wanted.renamed.get(name, name): value for name, value in result["outputs"].items()}
        values = [told.get(column.name) for column in self.wanted.outputs]
        if result["error"] is not None or not all(value is None or math.isfinite(value) for value in values):
            return "failed"
        return "missing" if None in values else None


def _batches(results: list[Imported]) -> Iterator[list[Imported]]:
    """The server counts copies within a request, so the results at one design travel together, in their order."""
    designs: dict[tuple[float | str, ...], list[int]] = {}
    for index, result in enumerate(results):
        designs.setdefault(tuple(result["x"]), []).append(index)
    sizes = [len(json.dumps(result)) + 2 for result in results]

    def fits(count: int, size: int) -> bool:
        return count <= BATCH_RESULTS and size <= BATCH_BYTES

    batch: list[int] = []
    used = 0
    for indexes in designs.values():
        whole = sum(sizes[index] for index in indexes)
        for part in [indexes] if fits(len(indexes), whole) else [[index] for index in indexes]:
            size = sum(sizes[index] for index in part)
            if batch and not fits(len(batch) + len(part), used + size):
                yield [results[index] for index in sorted(batch)]
                batch, used = [], 0
            batch += part
            used += size
    if batch:
        yield [results[index] for index in sorted(batch)]
