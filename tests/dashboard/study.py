"""A session driven in process, on a clock that the test moves."""

from tests.support.problems import BRACKET
from ude3.problem.definition import Definition
from ude3.sessions.operations import Sessions
from ude3.sessions.requests import Ask, Import, Retract, Tell


class Study:
    def __init__(self, database, name="study", **definition):
        self.name, self.now = name, 1e9
        self.sessions = Sessions(database, lambda: self.now)
        fields = BRACKET | {"name": name, "budget": 10**6} | definition
        self.sessions.create(Definition.parse({key: value for key, value in fields.items() if value is not None}))

    def ask(self, count=1, worker=None):
        leases = []
        while len(leases) < count:
            leases += self.sessions.propose(self.name, Ask(count=count - len(leases), worker=worker))["trials"]
        return leases

    def tell(self, *outputs, worker=None):
        """One request that takes a second. Each output is an error's text, a dict, or (objective, *constraints)."""
        leases = self.ask(len(outputs), worker)
        results = [{"id": lease["id"], **_told(each)} for lease, each in zip(leases, outputs, strict=True)]
        self.now += 1
        self.sessions.tell(self.name, Tell.model_validate({"results": results}))

    def add(self, *designs_and_outputs):
        results = [{"x": x, **_told(output)} for x, output in designs_and_outputs]
        self.sessions.import_results(self.name, Import.model_validate({"results": results}).results)

    def revise(self, **fields):
        self.sessions.revise(self.name, fields)

    def retract(self, *ids):
        self.sessions.retract(self.name, Retract(ids=list(ids)))

    def view(self, make, *arguments):
        with self.sessions.current(self.name) as session:
            return make(session, *arguments)


def _told(output):
    if isinstance(output, dict):
        return {"outputs": output}
    return {"error": output} if isinstance(output, str) else {"objective": output[0], "constraints": list(output[1:])}
