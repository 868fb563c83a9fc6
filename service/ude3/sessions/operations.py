"""Every operation on sessions. The database is the only truth, so any number of processes may run these."""

import json
import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from sqlalchemy import delete, insert, select
from sqlalchemy.exc import IntegrityError

from ude3.insight import views
from ude3.problem.definition import Definition
from ude3.problem.presets import resolve
from ude3.problem.problem import Problem
from ude3.sessions import imports, joining, leases, proposals, queue, results, retractions, revisions
from ude3.sessions.codec import Codec, Names
from ude3.sessions.errors import Conflict, Forbidden, Invalid, NotFound
from ude3.sessions.receipts import once
from ude3.sessions.registry import Registry
from ude3.sessions.replies import (
    Enqueued,
    ImportReceipt,
    LeaseReceipt,
    Offer,
    Receipt,
    Retraction,
    Revised,
    SessionPage,
    Status,
    Trial,
    TrialState,
)
from ude3.sessions.requests import Ask, Change, Enqueue, Heartbeat, Imported, Release, Restore, Retract, Tell
from ude3.sessions.session import Session, SessionRow
from ude3.storage import tables
from ude3.storage.tables import sessions


class Sessions(Registry):
    def create(self, definition: Definition, *, join_only: bool = False) -> tuple[Status, bool]:
        """Creates or joins. Returns the status, and whether the session is new."""
        name = definition.name or f"session-{secrets.token_hex(5)}"
        with suppress(NotFound):
            return self._join(name, definition, join_only), False
        if join_only:
            raise Forbidden(f"There is no session {name!r}, and the worker token cannot create one. Use UDE3_TOKEN.")
        try:
            self._insert(settled(definition.model_copy(update={"name": name})))
        except IntegrityError:  # another client created it in the meantime
            return self._join(name, definition, join_only), False
        return self.status(name), True

    def status(self, name: str) -> Status:
        with self.current(name) as session:
            return views.status(session)

    def page(self, after: str = "", limit: int = 100) -> SessionPage:
        query = select(sessions).where(sessions.c.name > after).order_by(sessions.c.name).limit(limit + 1)
        self.catch_up()
        with self.database.read() as connection:
            rows = connection.execute(query).all()
            summaries = [views.summary(self.open(connection, row)) for row in rows[:limit]]
        return {"sessions": summaries, "next": summaries[-1]["name"] if len(rows) > limit else None}

    def trials(self, name: str, after: int = 0, limit: int = 1000, state: TrialState | None = None) -> list[Trial]:
        with self.current(name) as session:
            return views.trials(session, after, limit, state)

    def change(self, name: str, change: Change) -> Status:
        with self.write(name) as session:
            row = session.row
            if change.budget is not None:
                if change.budget < row.budget:
                    raise Invalid(f"budget: it is {row.budget} and can only grow. Give the new total, or pause.")
                row.budget = change.budget
            if change.state is not None:
                row.paused = change.state == "paused"
        return self.status(name)

    def delete(self, name: str) -> None:
        with self.write(name) as session:
            session.connection.execute(delete(sessions).where(sessions.c.id == session.row.id))

    def ask(self, name: str, ask: Ask) -> Offer | None:
        """None means that the queue is empty: call `propose`."""
        with self.write(name) as session:
            return self._offer(session, ask)

    def propose(self, name: str, ask: Ask, wanted: int = 0, is_gone: Callable[[], bool] = lambda: False) -> Offer:
        """An ask that runs the search if need be. That may be slow, and holds no lock or connection.

        `wanted` counts the trials of others who wait too. A client that `is_gone` by then is leased nothing.
        """
        while True:
            with self.read(name) as session:
                snapshot = proposals.read(session, self.database) if session.needs_proposal else None
            proposal = snapshot and proposals.compute(snapshot, max(wanted, ask.count))
            has_left = is_gone()
            with self.write(name) as session:
                if proposal:
                    proposals.store(session, proposal)
                if offer := leases.answer(session, []) if has_left else self._offer(session, ask):
                    return offer

    def tell(self, name: str, tell: Tell) -> Receipt:
        """The receipt lacks the `ask` that was asked for if the queue is empty: call `propose`."""
        with self._changing_results(name) as session:
            receipt: Receipt = {"results": results.tell(session, tell.results)}
            with suppress(Conflict):  # an ask that is refused must not undo the results
                if tell.ask and not views.may_meet_target(session) and (offer := self._offer(session, tell.ask)):
                    receipt["ask"] = offer
            return receipt

    def heartbeat(self, name: str, heartbeat: Heartbeat) -> LeaseReceipt:
        with self.write(name) as session:
            return leases.renew(session, heartbeat.trials)

    def release(self, name: str, release: Release) -> LeaseReceipt:
        with self.write(name) as session:
            return leases.release(session, release)

    def import_results(self, name: str, imported: Sequence[Imported], *, keep_outside: bool = False) -> ImportReceipt:
        if keep_outside:
            with self.write(name) as session:
                imports.admit_labels(session, imported)
        # Looking through a long session is slow, so only what arrives meanwhile is looked at under the lock.
        with self.read(name) as earlier:
            entries = imports.prepare(earlier, imported, keep_outside=keep_outside)
            held = imports.known(earlier, entries, after=0)
        with self._changing_results(name) as session:
            if session.row.uid != earlier.row.uid:
                raise NotFound(f"The session {name!r} was deleted during the import. Import again.")
            if session.row.revision != earlier.row.revision:
                raise Conflict(f"The session {name!r} was revised during the import. Import again.")
            return imports.store(session, entries, held + imports.known(session, entries, earlier.row.recorded))

    def revise(
        self, name: str, fields: Mapping[str, Any], *, dry_run: bool = False, expect: int | None = None
    ) -> Revised:
        """The revision is checked under no lock, and again if another came first."""
        while True:
            with self.read(name) as earlier:
                if expect not in (None, earlier.row.revision):
                    raise Conflict(
                        f"The session is at revision {earlier.row.revision}, and not {expect}. See what has changed "
                        "with `ude3 revisions`, and revise again."
                    )
            draft = revisions.draft(earlier, fields)
            with self.read(name) if dry_run else self._changing_results(name) as session:
                if (session.row.uid, session.row.revision) == (earlier.row.uid, earlier.row.revision):
                    changes, counts = revisions.revise(session, draft, dry_run=dry_run)
                    return {
                        "revision": session.row.revision,
                        "changes": changes,
                        "usable": counts.usable,
                        "outside": counts.outside,
                        "missing": counts.missing,
                        "best": views.best(session),
                    }

    def retract(self, name: str, request: Retract) -> Retraction:
        with self._changing_results(name) as session:
            done = once(session, "retract", request.request_id, lambda: retractions.retract(session, request))
            reply: Retraction = {"ids": done[0], "queued": done[1], "best": views.best(session)}
            if len(done) > 2 and done[2]:  # the receipt of an earlier release has no notes
                reply["notes"] = done[2]
            return reply

    def restore(self, name: str, request: Restore) -> Retraction:
        with self._changing_results(name) as session:
            return {"ids": retractions.restore(session, request.ids), "queued": [], "best": views.best(session)}

    def enqueue(self, name: str, request: Enqueue) -> Enqueued:
        with self.write(name) as session:

            def enqueue() -> list[int]:
                return queue.enqueue(session, queue.checked(session, request.designs))

            ids = once(session, "enqueue", request.request_id, enqueue)
            reply: Enqueued = {"ids": ids, "budget": session.row.budget}
            if notes := queue.repeats_among(session, ids):
                reply["notes"] = notes
            return reply

    def worth_asking(self, names: Sequence[str]) -> set[str]:
        """The sessions where an ask that was told to wait might now get another answer."""
        with self.database.read() as connection:
            rows = connection.execute(select(sessions).where(sessions.c.name.in_(names))).all()
            idle = {row.name for row in rows if self._is_idle(self.open(connection, row))}
        return set(names) - idle

    def check_database(self) -> None:
        with self.database.read() as connection:
            connection.execute(select(sessions.c.id).limit(1)).all()

    @contextmanager
    def current(self, name: str) -> Iterator[Session]:
        """A snapshot that shows no lease which has run out."""
        with self.read(name) as session:
            if not self.leases_are_due(session):
                yield session
                return
        with self.write(name) as session:
            leases.expire(session)
        with self.read(name) as session:
            yield session

    @contextmanager
    def _changing_results(self, name: str) -> Iterator[Session]:
        """A `write`. Under noise the target is judged after it, since an estimate is too slow for a lock."""
        with self.write(name) as changed:
            yield changed
        if not views.may_meet_target(changed):
            return
        with suppress(NotFound):
            with self.read(name) as judged:
                is_met = views.estimate_meets_target(judged)
            if is_met:
                with self.write(name) as session:
                    if _question(session) == _question(judged) and not session.row.rule_met(session.now):
                        session.row.stopped = "target"

    def _offer(self, session: Session, ask: Ask) -> Offer | None:
        if self.leases_are_due(session):
            leases.expire(session)
        return leases.offer(session, ask)

    def _is_idle(self, session: Session) -> bool:
        row = session.row
        has_work = session.needs_proposal or (row.queued > 0 and not row.paused)
        return not (has_work or session.state == "finished" or self.leases_are_due(session))

    def _join(self, name: str, definition: Definition, join_only: bool) -> Status:
        with self.write(name) as session:
            joining.check_same_problem(session, definition)
            if definition.budget > session.row.budget:
                if join_only:
                    raise Forbidden(
                        f"The budget is {session.row.budget}, and the worker token cannot extend it. Join with "
                        "that budget, or use UDE3_TOKEN."
                    )
                session.row.budget = definition.budget
        return self.status(name)

    def _insert(self, definition: Definition) -> None:
        now, problem = self.clock(), Problem(definition)
        row = SessionRow(0, str(definition.name), secrets.token_hex(8), budget=definition.budget)
        row.created_at = row.updated_at = now
        row.deadline = definition.stop.deadline_seconds if definition.stop else None
        names = Names().with_problem(problem)
        with self.database.write(row.name) as connection:
            connection.execute(
                insert(sessions), {column: value for column, value in vars(row).items() if column != "id"}
            )
            row.id = connection.execute(select(sessions.c.id).where(sessions.c.name == row.name)).scalar_one()
            connection.execute(insert(tables.searches), {"session_id": row.id})
            connection.execute(insert(tables.fronts), {"session_id": row.id, "members": b""})
            connection.execute(insert(tables.names), {"session_id": row.id, "names": json.dumps(vars(names))})
            revisions.record(Session(connection, row, Codec(names, problem), now), changes=[])


def _question(session: Session) -> tuple[object, ...]:
    """Equal for as long as the definition, and the results that count, stay the same."""
    return session.row.uid, session.row.revision, session.row.edits


def settled(definition: Definition) -> Definition:
    """As a new session stores it. No result is older than any of its variables."""
    variables = [variable.model_copy(update={"was": None}) for variable in definition.variables]
    try:
        return resolve(definition.model_copy(update={"variables": variables}))
    except ValueError as fault:
        raise Invalid(f"{fault}.") from None
