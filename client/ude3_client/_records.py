"""What the SDK hands to its users."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from ude3_client._errors import UnknownVariable


@dataclass(frozen=True)
class Trial:
    """A design to evaluate: `trial["width"]`, `trial.x` in the definition's order, or `trial.params`.

    A value is a number, or the label of a choice. `needs` names the outputs that its result must have.
    """

    id: int
    attempt: int
    x: list[Any] = field(hash=False)
    names: list[str] = field(hash=False)
    checksum: int | None = field(default=None, repr=False, kw_only=True)
    revision: int | None = field(default=None, repr=False, compare=False, kw_only=True)
    needs: tuple[str, ...] = field(default=(), repr=False, compare=False, kw_only=True)

    @property
    def params(self) -> dict[str, Any]:
        return dict(zip(self.names, self.x, strict=True))

    def __getitem__(self, variable: str | int) -> Any:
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
    outputs: dict[str, float | None] | None = field(default=None, hash=False, repr=False)
    objectives: dict[str, float | None] | None = field(default=None, hash=False, repr=False)
    missing: list[str] = field(default_factory=list, hash=False, repr=False)
    outside: list[str] = field(default_factory=list, hash=False, repr=False)
    why: str | None = field(default=None, repr=False)
    retracted: str | None = field(default=None, repr=False)
    job: dict[str, str] | None = field(default=None, hash=False, repr=False)
    estimate: dict[str, Any] | None = field(default=None, hash=False, repr=False)

    @classmethod
    def _from_reply(cls, trial: dict[str, Any], names: list[str]) -> Self:
        # A newer server may send more fields, and an older one fewer.
        if params := trial.get("params"):  # which is right even if a revision has come between
            names, trial = list(params), trial | {"x": list(params.values())}
        return cls(names=names, **{each.name: trial[each.name] for each in fields(cls) if each.name in trial})


@dataclass(frozen=True)
class Result:
    """One evaluation's outcome, for `Session.tell_many`: its values, or an `error`. `simulate` may return one too.

    `outputs` holds numbers by name. `params` is the design as it was really simulated, if that was rounded.
    """

    trial: Trial | int
    objective: Any = None
    constraints: Any = None
    error: str | None = field(default=None, kw_only=True)
    info: dict[str, Any] | None = field(default=None, kw_only=True)
    outputs: Mapping[str, Any] | None = field(default=None, kw_only=True)
    params: Mapping[str, Any] | None = field(default=None, kw_only=True)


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
