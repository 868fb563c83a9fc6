"""What the SDK hands to its users."""

from dataclasses import dataclass, field, fields
from typing import Any, Self

from ude3_client._errors import UnknownVariable


@dataclass(frozen=True)
class Trial:
    """A design to evaluate: `trial["width"]`, `trial.x` in the definition's order, or `trial.params`."""

    id: int
    attempt: int
    x: list[float] = field(hash=False)
    names: list[str] = field(hash=False)
    checksum: int | None = field(default=None, repr=False, kw_only=True)

    @property
    def params(self) -> dict[str, float]:
        return dict(zip(self.names, self.x, strict=True))

    def __getitem__(self, variable: str | int) -> float:
        if not isinstance(variable, str):
            return self.x[variable]
        if variable not in self.names:
            raise UnknownVariable(f"no variable {variable!r}; the variables are {', '.join(self.names)}")
        return self.x[self.names.index(variable)]


@dataclass(frozen=True)
class TrialRecord(Trial):
    """A trial as the server holds it, with its result if it has one."""

    state: str
    objective: float | None
    constraints: dict[str, float | None] | None = field(hash=False)
    violation: float | None
    feasible: bool
    violated: list[str] = field(hash=False)
    worker: str | None
    error: str | None
    info: dict[str, Any] | None = field(hash=False)
    generation: int | None = field(repr=False)
    imported: bool = field(repr=False)
    created_at: str = field(repr=False)
    leased_at: str | None = field(repr=False)
    finished_at: str | None = field(repr=False)

    @classmethod
    def _from_reply(cls, trial: dict[str, Any], names: list[str]) -> Self:
        # A newer server may send more fields.
        return cls(names=names, **{each.name: trial[each.name] for each in fields(cls) if each.name in trial})


@dataclass(frozen=True)
class Result:
    """One evaluation's outcome, for `Session.tell_many`: its values, or an `error`."""

    trial: Trial | int
    objective: Any = None
    constraints: Any = None
    error: str | None = field(default=None, kw_only=True)
    info: dict[str, Any] | None = field(default=None, kw_only=True)


class Status(dict[str, Any]):
    """A session's status as the server sent it. Its keys are attributes too; `.best` is a `TrialRecord`."""

    @property
    def best(self) -> TrialRecord | None:
        names = [variable["name"] for variable in self["definition"]["variables"]]
        return TrialRecord._from_reply(self["best"], names) if self["best"] else None

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(f"A status has no {key!r}; it has {', '.join(self)}")
        return self[key]
