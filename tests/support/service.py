"""The sessions layer on a real database, with a clock that the test moves."""

from tests.support.problems import BRACKET, result_of
from ude3.insight.front import front
from ude3.insight.views import history
from ude3.problem.definition import Definition
from ude3.sessions.operations import Sessions
from ude3.sessions.requests import Ask, Change, Enqueue, Heartbeat, Import, Release, Restore, Retract, Tell
from ude3.storage.database import Database
from ude3.storage.migrate import migrate


class Service:
    def __init__(self, database_url):
        self.now, self.name = 1e9, "bracket"
        self._database = Database(database_url)
        migrate(self._database)
        self.restart()

    def restart(self):
        self.sessions = Sessions(self._database, clock=lambda: self.now)

    def create(self, **fields):
        return self.sessions.create(Definition.parse(BRACKET | {"name": self.name} | fields))[0]

    def offer(self, count=1, **fields):
        ask = Ask(count=count, **fields)
        return self.sessions.ask(self.name, ask) or self.sessions.propose(self.name, ask)

    def ask(self, count=1, **fields):
        return self.offer(count, **fields)["trials"]

    def tell(self, *results):
        receipt = self.sessions.tell(self.name, Tell.model_validate({"results": list(results)}))
        return [verdict["outcome"] for verdict in receipt["results"]]

    def heartbeat(self, lease):
        return self.sessions.heartbeat(self.name, Heartbeat(trials=[held(lease)]))["trials"][0]["outcome"]

    def release(self, lease, lost=False):
        return self.sessions.release(self.name, Release(trials=[held(lease)], lost=lost))["trials"][0]["outcome"]

    def change(self, **fields):
        return self.sessions.change(self.name, Change(**fields))

    def import_results(self, *results, **options):
        return self.sessions.import_results(self.name, Import(results=list(results)).results, **options)

    def revise(self, dry_run=False, expect=None, **fields):
        return self.sessions.revise(self.name, fields, dry_run=dry_run, expect=expect)

    def retract(self, *ids, **fields):
        return self.sessions.retract(self.name, Retract(ids=list(ids), **fields))

    def restore(self, *ids):
        return self.sessions.restore(self.name, Restore(ids=list(ids)))

    def enqueue(self, *designs, **fields):
        return self.sessions.enqueue(self.name, Enqueue(designs=list(designs), **fields))

    def front(self, after=0, limit=10_000):
        with self.sessions.read(self.name) as session:
            return front(session, after, limit)

    def status(self, *keys):
        status = self.sessions.status(self.name)
        return tuple(status[key] for key in keys) if keys else status

    def trials(self):
        return {trial["id"]: trial for trial in self.sessions.trials(self.name, limit=10_000)}

    def shown(self):
        """All that a user can read of the session."""
        with self.sessions.read(self.name) as session:
            revisions = history(session)
        trials = list(self.trials().values())
        return {"status": self.status(), "trials": trials, "revisions": revisions, "front": self.front()}

    def finish(self, simulate=None, count=1000):
        """`simulate` gives a design's outputs, both by name."""
        while (offer := self.offer(count))["trials"]:
            self.tell(
                *(named_result(offer, each, simulate) if simulate else result_of(each) for each in offer["trials"])
            )


def named_result(offer, lease, simulate):
    return held(lease) | {"outputs": simulate(dict(zip(offer["names"], lease["x"], strict=True)))}


def held(lease):
    return {"id": lease["id"], "attempt": lease["attempt"]}
