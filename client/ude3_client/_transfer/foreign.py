"""The tables of Optuna, Ax, Xopt and Dakota: what their columns mean in our terms."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ude3_client._formats.layout import Column
from ude3_client._transfer.wanted import Wanted

CONSTRAINT_LIST = "constraint list"  # one cell for all of them, from Optuna's constraints_func
ARM = "arm name"  # in Ax
MARGIN = re.compile(r"system_attrs_constraints|nln_(?:in)?eq_con_", re.IGNORECASE)  # holds an output less its limit
_DAKOTA_TITLE = re.compile(r"%?(?:cdv_[0-9]+|obj_fn(?:_[0-9]+)?|nln_ineq_con_[0-9]+)|%eval_id|%interface")
_OWN_TITLE = re.compile(
    r"(?:params|user.attrs|system.attrs|values?|datetime|xopt)[_ ]"
    r"|(?:state|number|value|duration|trial.status|trial.index|arm.name|(?:status.)?reason)$",
    re.IGNORECASE,
)


@dataclass
class Translation:
    """`titles` are in our terms, and empty for a column that is not a value. `fields` places a row's state and such."""

    tool: str
    titles: list[str]
    fields: dict[str, int] = field(default_factory=dict)
    guessed: list[int] = field(default_factory=list)  # columns that have no name, and were taken in their order

    def take(self, **fields: str) -> None:
        """Place each field at the column of that title, if there is one."""
        for name, title in fields.items():
            if title in self.titles:
                self.fields[name] = self.titles.index(title)
                self.titles[self.fields[name]] = ""

    def drop(self, pattern: str) -> None:
        self.titles = ["" if re.fullmatch(pattern, title) else title for title in self.titles]

    def rename(self, pattern: str, rename: Callable[[str], str]) -> None:
        """`rename` is given the pattern's group."""
        self.titles = [rename(match[1]) if (match := re.fullmatch(pattern, each)) else each for each in self.titles]

    def in_order(self, pattern: str, columns: Sequence[Column]) -> None:
        """Give unnamed columns to these, if they are as many and none of these has a column by name."""
        places = [index for index, title in enumerate(self.titles) if re.fullmatch(pattern, title)]
        titles = {title.casefold() for title in self.titles}
        if len(places) == len(columns) and not any(column.name.casefold() in titles for column in columns):
            self.guessed += places
            for index, column in zip(places, columns, strict=True):
                self.titles[index] = column.qualified


def translate(titles: Sequence[str], wanted: Wanted) -> Translation:
    names, given = {column.name for column in wanted.columns}, list(titles)
    titles = [title if title in names else _as_saved(title) for title in given]
    if any(title.startswith("params_") and title not in names for title in titles) and {"state", "number"} & {*titles}:
        return _optuna(Translation("Optuna", list(titles)), wanted)
    if "trial_status" in titles and "trial_status" not in names:
        return _ax(Translation("Ax", list(titles)), names)
    if "xopt_error" in titles:
        return _xopt(Translation("Xopt", list(titles)))
    if titles[:1] and titles[0].startswith("%") and any(map(_DAKOTA_TITLE.fullmatch, titles)):
        return _dakota(Translation("Dakota", [titles[0][1:], *titles[1:]]), wanted)
    return Translation("", given)


def _as_saved(title: str) -> str:
    """A program's own title as it wrote it, even if someone has made `Trial Status` of it."""
    own = _OWN_TITLE.match(title)
    end = 0 if not own else len(title) if title.lower().startswith("xopt") else own.end()
    return title[:end].lower().replace(" ", "_") + title[end:]


def _optuna(table: Translation, wanted: Wanted) -> Translation:
    table.take(state="state", error="system_attrs_fail_reason")
    table.drop("number|datetime_start|datetime_complete|duration|intermediate_values.*|distributions.*")
    table.rename(r"params_(.+)", "variable:{}".format)
    table.rename(r"(?:user_attrs_|values?_(?![0-9]+$))(.+)", str)
    limited = {column.name.casefold() for column in wanted.at_most_zero} - set(map(str.casefold, table.titles))
    table.rename(r"(?i)system_attrs_constraints:(.+)", lambda name: name if name.casefold() in limited else "")
    if limited and len(limited) == len(wanted.constraints) and limited.isdisjoint(map(str.casefold, table.titles)):
        table.take(**{CONSTRAINT_LIST: "system_attrs_constraints"})
    table.drop("system_attrs_.*")
    if not wanted.has_formula_objective:
        table.in_order(r"value|values_[0-9]+", wanted.objectives)
    return table


def _ax(table: Translation, names: set[str]) -> Translation:
    table.take(state="trial_status", error="status_reason" if "status_reason" in table.titles else "reason")
    if "arm_name" not in names:
        table.take(**{ARM: "arm_name"})
    table.drop("|".join({"trial_index", "generation_method", "generation_node", "is_feasible"} - names))
    return table


def _xopt(table: Translation) -> Translation:
    table.take(has_failed="xopt_error", error="xopt_error_str")
    table.drop("xopt_.*")
    return table


def _dakota(table: Translation, wanted: Wanted) -> Translation:
    table.take(interface="interface")
    table.drop("eval_id")
    table.in_order(r"cdv_[0-9]+", list(wanted.variables))
    if not wanted.has_formula_objective:
        table.in_order(r"obj_fn(?:_[0-9]+)?", wanted.objectives)
    if wanted.at_most_zero == wanted.constraints:
        table.in_order(r"nln_ineq_con_[0-9]+", wanted.constraints)
    return table


def joined(upper: Sequence[str], lower: Sequence[str]) -> list[str] | None:
    """One header from the two rows that pandas writes for Optuna's `multi_index=True`, if these are such."""
    groups = [title.lower() for title in upper]
    if not {"params", "state"} <= set(groups) or len(lower) != len(upper) or lower[groups.index("state")]:
        return None
    titles, group = [], ""
    for above, below in zip(upper, lower, strict=True):
        group = above or group  # a workbook merges the cells of a group
        titles.append(f"{group}_{below}" if below else above)
    return titles
