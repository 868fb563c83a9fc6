"""Designs from a file, for the commands that queue them or predict their outputs."""

from collections.abc import Mapping
from typing import Any

from ude3_client._transfer.rows import Row, read_design
from ude3_client._transfer.sources import read_rows
from ude3_client._transfer.wanted import Wanted


def read_designs(source: Any, definition: Mapping[str, Any], decimal: str | None = None) -> list[dict[str, Any]]:
    """Each row's design by name, from whatever the import reads. Whether a design is allowed is the server's to say."""
    wanted = Wanted(definition, designs_only=True)
    names = [column.name for column in wanted.variables]
    designs: list[dict[str, Any]] = []

    def take(row: Row) -> None:
        designs.append(dict(zip(names, read_design(row, wanted), strict=True)))

    read_rows(source, wanted, decimal, take, "No design was read")
    return designs
