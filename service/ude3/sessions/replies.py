"""What the service answers. These are plain dicts, typed for mypy and for the OpenAPI page."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict  # pydantic needs this one before Python 3.12

SessionState = Literal["running", "paused", "finished"]
TrialState = Literal["queued", "leased", "done", "failed"]
Outcome = Literal["accepted", "duplicate", "superseded"]


class Lease(TypedDict):
    id: int
    attempt: int
    x: list[float]
    checksum: int


class Offer(TypedDict):
    status: Literal["ok", "wait", "paused", "finished"]
    names: list[str]
    lease_seconds: float
    trials: list[Lease]
    retry_after: NotRequired[float]


class Verdict(TypedDict):
    id: int
    outcome: Outcome


class Receipt(TypedDict):
    results: list[Verdict]
    ask: NotRequired[Offer]


class LeaseVerdict(TypedDict):
    id: int
    outcome: Literal["renewed", "released", "stale"]


class LeaseReceipt(TypedDict):
    trials: list[LeaseVerdict]


class ImportReceipt(TypedDict):
    imported: int
    duplicates: int


class Trial(TypedDict):
    id: int
    state: TrialState
    x: list[float]
    objective: float | None
    constraints: dict[str, float | None] | None
    violation: float | None
    feasible: bool
    violated: list[str]
    attempt: int
    worker: str | None
    error: str | None
    info: dict[str, Any] | None
    generation: int | None
    imported: bool
    created_at: str
    leased_at: str | None
    finished_at: str | None


class TrialPage(TypedDict):
    trials: list[Trial]


class Summary(TypedDict):
    name: str
    uid: str
    state: SessionState
    finish_reason: str | None
    preset: str
    objective: dict[str, str]
    budget: int
    evaluations: int
    failed: int
    leased: int
    imported: int
    generation: int
    seconds_left: float | None
    best: Trial | None
    created_at: str
    updated_at: str


class Status(Summary):
    last_error: str | None
    definition: dict[str, Any]


class SessionPage(TypedDict):
    sessions: list[Summary]
    next: str | None
