"""How trials enter and leave the queue, other than by a lease: proposed, enqueued, displaced or withdrawn."""

from collections.abc import Sequence

from sqlalchemy import bindparam, delete, select, update

from ude3.sessions import repeats
from ude3.sessions.errors import Invalid
from ude3.sessions.session import Session
from ude3.storage.statements import Appender, ByIds, Record, Statement
from ude3.storage.tables import open_trials, withdrawn_trials

OPEN = ByIds(select(open_trials), open_trials)
WITHDRAWN = ByIds(select(withdrawn_trials), withdrawn_trials)

_trial = open_trials.c
_queued = _trial.session_id == bindparam("session"), _trial.expires_at.is_(None)
_QUEUED = Statement(select(open_trials).where(*_queued).order_by(_trial.id))
_DESIGNS = Statement(select(_trial.id, _trial.x).where(_trial.session_id == bindparam("session")).order_by(_trial.id))
_SPARE = Statement(
    select(_trial.id)
    .where(*_queued, _trial.attempt == 0, ~_trial.enqueued)
    .order_by(_trial.id.desc())
    .limit(bindparam("count"))
)
_ADD = Appender(
    open_trials, ["session_id", "id", "generation", "attempt", "losses", "created_at", "x", "revision", "enqueued"]
)
_REMOVE = ByIds(delete(open_trials), open_trials)
_RESTATE = ByIds(update(open_trials), open_trials, sets=["revision"])
_SET_ASIDE = Appender(withdrawn_trials)
_REINSTATE = ByIds(delete(withdrawn_trials), withdrawn_trials)


def add(session: Session, designs: Sequence[bytes], *, enqueued: bool = False) -> list[int]:
    """Returns their ids."""
    row = session.row
    ids = list(range(row.next_id, row.next_id + len(designs)))
    common: Record = {"session_id": row.id, "generation": row.generation, "revision": row.revision}
    common |= {"enqueued": enqueued, "attempt": 0, "losses": 0, "created_at": session.now}
    if ids:
        _ADD.append(session.connection, [{**common, "id": id_, "x": x} for id_, x in zip(ids, designs, strict=True)])
    row.next_id += len(ids)
    row.proposed += len(ids)
    return ids


def enqueue(session: Session, designs: Sequence[bytes]) -> list[int]:
    """They go out before the search's own."""
    _make_room(session, len(designs))
    session.row.enqueued += len(designs)
    return add(session, designs, enqueued=True)


def checked(session: Session, given: Sequence[dict[str, float | str] | list[float | str]]) -> list[bytes]:
    """Designs by name or in order, if the definition allows them all."""
    definition, designs = session.problem.definition, []
    for index, design in enumerate(given):
        try:
            designs.append(definition.snapped(definition.in_order(design) if isinstance(design, dict) else design))
            definition.check_design(designs[-1])
        except ValueError as fault:
            raise Invalid(f"designs[{index}] {fault}. Nothing was enqueued.") from None
    for index, name in enumerate(session.problem.forbidding(session.problem.array(designs))):
        if name is not None:
            raise Invalid(f"designs[{index}] breaks {name!r}. Mend it, or revise that. Nothing was enqueued.")
    return session.codec.pack_listed(designs)


def repeats_among(session: Session, ids: list[int]) -> list[str]:
    """A sentence on those of the open trials whose designs have a result, or an earlier trial. Noise needs repeats."""
    if session.problem.definition.noisy:
        return []
    designs = {
        trial_id: session.codec.widened(x) for trial_id, x in _DESIGNS.rows(session.connection, session=session.row.id)
    }
    firsts = {x: trial_id for trial_id, x in reversed(designs.items())}
    new = [trial_id for trial_id in ids if trial_id in designs]
    finished = repeats.standing_at(session, [designs[trial_id] for trial_id in new])
    pairs = [(own, other or firsts[designs[own]]) for own, other in zip(new, finished, strict=True)]
    if not (pairs := [(own, other) for own, other in pairs if own != other]):
        return []
    more = f", and {len(pairs) - 1} more are repeats too" * (len(pairs) > 1)
    return [
        f"Trial {pairs[0][0]} repeats the design of trial {pairs[0][1]}{more}. A repeat is simulated again, "
        "and if the results disagree, the design is judged by the worse."
    ]


def close(session: Session, trials: list[Record]) -> None:
    """Takes out trials that now have a result."""
    row = session.row
    if late := [trial["id"] for trial in trials if is_withdrawn(trial)]:
        _REINSTATE.run(session.connection, row.id, late)
        _make_room(session, len(late))
        row.proposed += len(late)
    _remove(session, [trial for trial in trials if not is_withdrawn(trial)])


def is_withdrawn(trial: Record) -> bool:
    return "outputs" not in trial and "expires_at" not in trial


def are_allowed(session: Session, designs: Sequence[bytes]) -> list[bool]:
    return [bool(each) for each in session.problem.allows(session.codec.designs(designs))]


def keep_current(session: Session, trials: list[Record]) -> list[Record]:
    """Withdraws those that may not be handed out again since a revision, and returns the others.

    A trial keeps one set of names for life, so that no late result can be read under the wrong ones.
    """
    row = session.row
    if not (older := [trial for trial in trials if trial["revision"] < row.revision]):
        return trials
    allowed = dict(
        zip([trial["id"] for trial in older], are_allowed(session, [trial["x"] for trial in older]), strict=True)
    )
    stale = {trial["id"]: trial for trial in older if not allowed[trial["id"]] or trial["revision"] < row.form}
    if stale:
        _drop(session, list(stale.values()))
        again = [trial["x"] for trial in stale.values() if trial["enqueued"] and allowed[trial["id"]]]
        enqueue(session, [session.codec.widened(x) for x in again])
    return [trial for trial in trials if trial["id"] not in stale]


def replace_after_revision(session: Session) -> None:
    """What the search queued for the old question goes. What a user or a worker may still count on stays, if it can."""
    drop_proposals(session)
    queued = _QUEUED.records(session.connection, session=session.row.id)
    keep_current(session, [trial for trial in queued if trial["attempt"]])
    waiting = [trial for trial in queued if trial["enqueued"] and not trial["attempt"]]
    forbidden = set(forbidden_enqueued(session))
    _drop(session, [trial for trial in waiting if trial["id"] in forbidden])
    _RESTATE.run(session.connection, session.row.id, [trial["id"] for trial in waiting], revision=session.row.revision)


def drop_proposals(session: Session, most: int | None = None) -> int:
    """Refunds the search's latest trials that nobody has seen. Returns how many."""
    row = session.row
    found = _SPARE.rows(session.connection, session=row.id, count=row.queued if most is None else most)
    _REMOVE.run(session.connection, row.id, [trial_id for (trial_id,) in found])
    row.proposed -= len(found)
    row.exhausted = row.exhausted and not found
    row.edits += 1
    return len(found)


def forbidden_enqueued(session: Session) -> list[int]:
    """The ids of the enqueued trials that wait, and that the definition does not allow."""
    waiting = [trial for trial in _QUEUED.records(session.connection, session=session.row.id) if trial["enqueued"]]
    allowed = are_allowed(session, [trial["x"] for trial in waiting])
    return [trial["id"] for trial, is_allowed in zip(waiting, allowed, strict=True) if not is_allowed]


def _make_room(session: Session, count: int) -> None:
    """In the budget: first in place of proposals that nobody has seen, and else by raising it."""
    row = session.row
    if (lacking := row.proposed + count - row.budget) > 0:
        row.budget += lacking - drop_proposals(session, lacking)
    row.edits += 1


def _drop(session: Session, trials: list[Record]) -> None:
    """Refunds them. Those that were ever handed out are remembered."""
    if handed_out := [trial for trial in trials if trial["attempt"]]:
        _SET_ASIDE.append(session.connection, handed_out)
    _remove(session, trials)
    session.row.proposed -= len(trials)
    session.row.exhausted = session.row.exhausted and not trials
    session.row.edits += 1


def _remove(session: Session, trials: list[Record]) -> None:
    _REMOVE.run(session.connection, session.row.id, [trial["id"] for trial in trials])
    session.row.leased -= sum(trial["expires_at"] is not None for trial in trials)
    session.row.enqueued -= sum(trial["enqueued"] for trial in trials)


def promised(session: Session) -> list[bytes]:
    """The designs of the open trials that a user or a worker counts on."""
    query = select(_trial.x).where(_trial.session_id == session.row.id, _trial.enqueued | (_trial.attempt > 0))
    return list(session.connection.scalars(query))
