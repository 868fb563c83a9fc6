"""Which of a file's columns holds what: by the exact name first, then whatever its case and spacing."""

import difflib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from ude3_client._formats.layout import LEADING, ORIGIN, QUALIFIER, REMARKS, TRAILING, VERDICT, Column
from ude3_client._transfer.foreign import CONSTRAINT_LIST, MARGIN, translate
from ude3_client._transfer.values import is_name
from ude3_client._transfer.wanted import Wanted

Field = Column | str  # a value, or one of the export's other columns
BOOKKEEPING = (*LEADING, *TRAILING)
EXPORT = "ude3"
# Titles of numbers that count or date the rows, or that do not say what they measure.
_COUNTER = re.compile(
    r"(?:job|run|case|trial|row|eval(?:uation)?|sample|design|point|test|batch)?(?:id|no\.?|nr\.?|num(?:ber)?|index|#)?"
    r"|unnamed.*|level0|seed|date|year|timestamp|status|exitcode|checksum|revision|value|values[0-9]+|objective"
)


class Header:
    """`tool` names the program that wrote the table, if that shows. `further` places the possible other outputs."""

    def __init__(self, titles: Sequence[str], wanted: Wanted) -> None:
        self.titles, self._wanted = titles, wanted
        translation = translate(titles, wanted)
        self.tool = EXPORT if set(BOOKKEEPING) <= set(titles) else translation.tool
        self._free = {index: title for index, title in enumerate(translation.titles) if title}
        self._found: dict[Field, list[int]] = {name: [index] for name, index in translation.fields.items()}
        self._locate()
        self.places = {field: indexes[0] for field, indexes in self._found.items()}
        listed_apart = wanted.constraints if CONSTRAINT_LIST in self.places else []
        self.missing = [each for each in wanted.required if each not in self.places and each not in listed_apart]
        self.guessed = {titles[at]: translation.titles[at].partition(":")[2] for at in translation.guessed}

    @property
    def further(self) -> dict[int, str]:
        taken = {_loosely(column.name) for column in (*self._wanted.columns, *self._wanted.formulas)}
        formulas = {column.name for column in self._wanted.formulas}
        names = {
            at: _output_name(title, taken, formulas, is_sure=self.tool == EXPORT) for at, title in self._free.items()
        }
        uses = Counter(names.values())
        return {at: name for at, name in names.items() if is_name(name) and uses[name] == 1}

    def ignored(self, kept: Iterable[int] = ()) -> list[str]:
        """The titles of the columns that are not read, if these further ones are."""
        return [self.titles[index] for index in sorted(self._free.keys() - set(kept))]

    def check(self, required: Iterable[Column]) -> None:
        if repeated := [self.titles[indexes[0]] for indexes in self._found.values() if len(indexes) > 1]:
            raise ValueError(f"{repeated[0]!r} names more than one column; remove or rename the others")
        if absent := [column for column in required if column in self.missing]:
            names = [self._wanted.columns[column] for column in absent]
            raise ValueError(f"there is no column {listed(names)}; {self._cure(absent[0])}")

    def _cure(self, absent: Column) -> str:
        used, name = set(self.places.values()), self._wanted.columns[absent]
        unused = {_loosely(title[:200]): title for at, title in enumerate(self.titles) if at not in used}
        margins = [title for title in unused.values() if MARGIN.match(title)]
        if margins and absent in self._wanted.constraints:
            margin = next((title for title in margins if title.endswith(f":{name}")), margins[0])
            return (
                f"{margin!r} is a constraint as {self.tool or 'another optimizer'} states it, which is usually an "
                f"output less its limit; work out {name} itself, and put that in a column of its own"
            )
        if any(_loosely(name) in each and re.search(r"[(\[]", each) for each in unused):
            return "leave the units out of the header, and give the values in the session's units"
        close = difflib.get_close_matches(_loosely(name), unused, n=1)
        return f"rename {unused[close[0]]!r} if that is {name!r}" if close else "use the session's names"

    def _locate(self) -> None:
        wanted = self._wanted
        bookkeeping: dict[Field, str] = {name: name for name in BOOKKEEPING}
        if self.tool == EXPORT:  # whose `error` is never a variable of that name
            self._set_export_apart()
            self._claim(bookkeeping, str)
        for key in (str, _loosely):
            self._claim({column: column.qualified for column in wanted.columns}, key)
            self._claim({column: column.name for column in wanted.columns}, key)
        for kind in ("output", "objective", "constraint"):  # as it was under another definition
            self._claim({column: f"{kind}:{column.name}" for column in wanted.outputs}, str)
        for old, new in wanted.renamed.items():  # a file from before an output was renamed
            if column := next((each for each in wanted.outputs if each.name == new), None):
                self._claim({column: old}, _loosely)
        for column in wanted.outputs:  # the objective may be limited too
            twins = (self._found[each] for each in wanted.outputs if each.name == column.name and each in self._found)
            if column not in self._found and (places := next(twins, None)):
                self._found[column] = places
        if not wanted.has_formula_objective:
            self._claim(dict.fromkeys(wanted.objectives, "objective"), _loosely)
        self._claim(bookkeeping, _loosely)
        self._claim({"state": "status"}, _loosely)
        self._claim({"retracted": "retracted"}, _loosely)

    def _set_export_apart(self) -> None:
        """Where its columns are in their order, that shows the formulas' values and the remarks."""
        titles = list(self.titles)
        places = [titles.index(name) for name in BOOKKEEPING]
        if places == sorted(places):
            for index in range(titles.index(VERDICT[-1]) + 1, titles.index(ORIGIN[0])):
                self._free.pop(index, None)
            for index in range(places[-1] + 1, len(titles)):
                if titles[index] in REMARKS:
                    self._found[self._free.pop(index)] = [index]

    def _claim(self, names: Mapping[Field, str], key: Callable[[str], str]) -> None:
        claimants, places = defaultdict(list), defaultdict(list)
        for field in names.keys() - self._found.keys():
            claimants[key(names[field])].append(field)
        for index, title in self._free.items() if claimants else ():
            places[key(title)].append(index)
        for name in claimants.keys() & places.keys():
            if len(claimants[name]) == 1:
                self._found[claimants[name][0]] = places[name]
                for index in places[name]:
                    del self._free[index]


def listed(names: Sequence[str]) -> str:
    return ", ".join(repr(name[:200]) for name in names[:8]) + f" and {len(names) - 8} more" * (len(names) > 8)


def _output_name(title: str, taken: set[str], formulas: set[str], *, is_sure: bool) -> str:
    """The output that a column which nothing has claimed would hold, or else nothing."""
    if qualifier := QUALIFIER.match(title):
        name = title[qualifier.end() :]
        return (
            name if qualifier[0] == "output:" or (qualifier[0] != "variable:" and _loosely(name) not in taken) else ""
        )
    if is_sure:
        return "" if title in formulas else title
    return "" if _loosely(title) in taken or _COUNTER.fullmatch(_loosely(title)) else title


def _loosely(title: str) -> str:
    """Also without the # or % that numpy and Dakota put before a header, and without invisible characters."""
    return re.sub(r"^[#%]|[\s_\ufeff\u200b]|(?<=\w)-(?=\w)", "", unicodedata.normalize("NFKC", title).casefold())
