"""What the service answers. These are plain dicts, typed for mypy and for the OpenAPI page."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict  # pydantic needs this one before Python 3.12

SessionState = Literal["running", "paused", "finished"]
TrialState = Literal["queued", "leased", "done", "failed", "retracted"]
Outcome = Literal["accepted", "duplicate", "superseded"]


class Lease(TypedDict):
    id: int
    attempt: int
    x: list[float | str]
    checksum: int


class Offer(TypedDict):
    status: Literal["ok", "wait", "paused", "finished"]
    names: list[str]
    lease_seconds: float
    revision: int
    outputs: list[str]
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
    lease_seconds: float


class ImportReceipt(TypedDict):
    imported: int
    duplicates: int


class EstimatedOutput(TypedDict):
    mean: float | None
    error: float | None


class Estimate(TypedDict):
    repeats: int
    outputs: dict[str, EstimatedOutput]
    feasible_probability: float | None


class Trial(TypedDict):
    id: int
    state: TrialState
    x: list[float | str]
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
    params: dict[str, float | str]
    outputs: dict[str, float | None] | None
    objectives: dict[str, float | None] | None
    missing: list[str]
    outside: list[str]
    why: str | None
    retracted: str | None
    revision: int
    job: dict[str, str] | None
    estimate: NotRequired[Estimate]


class TrialPage(TypedDict):
    trials: list[Trial]


class Summary(TypedDict):
    name: str
    uid: str
    state: SessionState
    finish_reason: str | None
    preset: str
    objective: dict[str, Any]
    budget: int
    evaluations: int
    failed: int
    leased: int
    imported: int
    generation: int
    revision: int
    retracted: int
    failures_in_a_row: int
    seconds_left: float | None
    best: Trial | None
    created_at: str
    updated_at: str


class Status(Summary):
    next_step: str | None
    last_error: str | None
    outputs: list[str]
    notes: list[str]
    definition: dict[str, Any]


class Revised(TypedDict):
    revision: int
    changes: list[str]
    usable: int
    outside: int
    missing: int
    best: Trial | None


class Revision(TypedDict):
    revision: int
    created_at: str
    results: int
    changes: list[str]
    definition: dict[str, Any]


class Revisions(TypedDict):
    revisions: list[Revision]


class Retraction(TypedDict):
    ids: list[int]
    queued: list[int]
    best: Trial | None
    notes: NotRequired[list[str]]


class Enqueued(TypedDict):
    ids: list[int]
    budget: int
    notes: NotRequired[list[str]]


class SessionPage(TypedDict):
    sessions: list[Summary]
    next: str | None
