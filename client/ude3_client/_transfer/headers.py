"""Which of a file's columns holds what: by the exact name first, then whatever its case and spacing."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from ude3_client._formats.layout import LEADING, TRAILING, Column

Field = Column | str  # a value, or one of the export's other columns
BOOKKEEPING = (*LEADING, *TRAILING)


def locate(header: Sequence[str], columns: Collection[Column]) -> dict[Field, list[int]]:
    """Where each field stands in the header. It may stand more than once, or be left out."""
    free = dict(enumerate(header))
    found: dict[Field, list[int]] = {}

    def claim(names: Mapping[Field, str], key: Callable[[str], str]) -> None:
        claimants, places = defaultdict(list), defaultdict(list)
        for field in names.keys() - found.keys():
            claimants[key(names[field])].append(field)
        for index, title in free.items():
            places[key(title)].append(index)
        for name in claimants.keys() & places.keys():
            if len(claimants[name]) == 1:
                found[claimants[name][0]] = places[name]
                for index in places[name]:
                    del free[index]

    bookkeeping: dict[Field, str] = {name: name for name in BOOKKEEPING}
    plain: dict[Field, str] = {column: column.name for column in columns}
    if bookkeeping.keys() <= set(header):  # an export, whose `error` is never a variable of that name
        claim(bookkeeping, str)
    for key in (str, _loosely):
        claim({column: column.qualified for column in columns}, key)
        claim(plain, key)
    claim({column: "objective" for column in columns if column.kind == "objective"} | bookkeeping, _loosely)
    return found


class Header:
    def __init__(self, titles: Sequence[str], columns: Mapping[Column, str]) -> None:
        places = locate(titles, columns)
        self.titles, self._columns = titles, columns
        self.places = {field: indexes[0] for field, indexes in places.items()}
        self.missing = [column for column in columns if column not in places]
        self.repeated = [titles[indexes[0]] for indexes in places.values() if len(indexes) > 1]
        used = set(self.places.values())
        self.ignored = [title for index, title in enumerate(titles) if title and index not in used]

    def check(self, required: Iterable[Column]) -> None:
        if self.repeated:
            raise ValueError(f"{self.repeated[0]!r} names more than one column; remove or rename the others")
        if absent := [self._columns[column] for column in required if column not in self.places]:
            by_key = {_loosely(title[:200]): title for title in self.ignored}
            close = difflib.get_close_matches(_loosely(absent[0]), by_key, n=1)
            cure = f"rename {by_key[close[0]]!r} if that is {absent[0]!r}" if close else "use the session's names"
            raise ValueError(f"there is no column {listed(absent)}; {cure}")


def listed(names: Sequence[str]) -> str:
    return ", ".join(repr(name[:200]) for name in names[:8]) + f" and {len(names) - 8} more" * (len(names) > 8)


def _loosely(title: str) -> str:
    """Also without the # that numpy.savetxt puts before a header, and without invisible characters."""
    return re.sub(r"^#|[\s_\ufeff\u200b]|(?<=\w)-(?=\w)", "", unicodedata.normalize("NFKC", title).casefold())
