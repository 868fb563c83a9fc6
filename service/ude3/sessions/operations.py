"""Every operation on sessions. The database is the only truth, so any number of processes may run these."""

import json
import secrets
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from sqlalchemy import delete, insert, select
from sqlalchemy.exc import IntegrityError

from ude3.insight import views
from ude3.problem.definition import Definition
from ude3.problem.presets import resolve
from ude3.sessions import imports, joining, leases, proposals, results
from ude3.sessions.errors import Forbidden, Invalid, NotFound
from ude3.sessions.registry import Registry
from ude3.sessions.replies import ImportReceipt, LeaseReceipt, Offer, Receipt, SessionPage, Status, Trial, TrialState
from ude3.sessions.requests import Ask, Change, Heartbeat, Imported, Release, Tell
from ude3.sessions.session import Session, SessionRow
from ude3.storage.tables import searches, sessions


class Sessions(Registry):
    def create(self, definition: Definition, *, join_only: bool = False) -> tuple[Status, bool]:
        """Creates or joins. Returns the status, and whether the session is new."""
        name = definition.name or f"session-{secrets.token_hex(5)}"
        with suppress(NotFound):
            return self._join(name, definition, join_only), False
        if join_only:
            raise Forbidden(f"There is no session {name!r}, and the worker token cannot create one. Use UDE3_TOKEN.")
        try:
            self._insert(resolve(definition.model_copy(update={"name": name})))
        except IntegrityError:  # another client created it in the meantime
            return self._join(name, definition, join_only), False
        return self.status(name), True

    def status(self, name: str) -> Status:
        with self.current(name) as session:
            return views.status(session)

    def page(self, after: str = "", limit: int = 100) -> SessionPage:
        query = select(sessions).where(sessions.c.name > after).order_by(sessions.c.name).limit(limit + 1)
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
                snapshot = proposals.read(session) if session.needs_proposal else None
            proposal = snapshot and proposals.compute(snapshot, max(wanted, ask.count))
            has_left = is_gone()
            with self.write(name) as session:
                if proposal:
                    proposals.store(session, proposal)
                if offer := leases.answer(session, []) if has_left else self._offer(session, ask):
                    return offer

    def tell(self, name: str, tell: Tell) -> Receipt:
        """The receipt lacks the `ask` that was asked for if the queue is empty: call `propose`."""
        with self.write(name) as session:
            receipt: Receipt = {"results": results.tell(session, tell.results)}
            if tell.ask and (offer := self._offer(session, tell.ask)):
                receipt["ask"] = offer
            return receipt

    def heartbeat(self, name: str, heartbeat: Heartbeat) -> LeaseReceipt:
        with self.write(name) as session:
            return leases.renew(session, heartbeat.trials)

    def release(self, name: str, release: Release) -> LeaseReceipt:
        with self.write(name) as session:
            return leases.release(session, release)

    def import_results(self, name: str, imported: Sequence[Imported]) -> ImportReceipt:
        # Looking through a long session is slow, so only what arrives meanwhile is looked at under the lock.
        with self.read(name) as earlier:
            records = imports.prepare(earlier, imported)
            held = imports.known(earlier, records, after=0)
        with self.write(name) as session:
            if session.row.uid != earlier.row.uid:
                raise NotFound(f"The session {name!r} was deleted during the import. Import again.")
            return imports.store(session, records, held + imports.known(session, records, earlier.row.recorded))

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

    def _offer(self, session: Session, ask: Ask) -> Offer | None:
        if self.leases_are_due(session):
            leases.expire(session)
        return leases.offer(session, ask)

    def _is_idle(self, session: Session) -> bool:
        row = session.row
        has_work = session.needs_proposal or (row.queued > 0 and not row.paused)
        return not (has_work or row.state == "finished" or self.leases_are_due(session))

    def _join(self, name: str, definition: Definition, join_only: bool) -> Status:
        with self.write(name) as session:
            joining.check_same_problem(session.problem.definition, definition)
            if definition.budget > session.row.budget:
                if join_only:
                    raise Forbidden(
                        f"The budget is {session.row.budget}, and the worker token cannot extend it. Join with "
                        "that budget, or use UDE3_TOKEN."
                    )
                session.row.budget = definition.budget
        return self.status(name)

    def _insert(self, definition: Definition) -> None:
        now = self.clock()
        row = SessionRow(0, str(definition.name), secrets.token_hex(8), budget=definition.budget)
        columns = vars(row) | {"created_at": now, "updated_at": now}
        del columns["id"]
        stored = json.dumps(definition.model_dump(exclude_none=True))
        with self.database.write(row.name) as connection:
            connection.execute(insert(sessions), columns)
            session_id = connection.scalar(select(sessions.c.id).where(sessions.c.name == row.name))
            connection.execute(insert(searches), {"session_id": session_id, "definition": stored})
