"""Random histories of one session, against the promises that must hold through all of them."""

import secrets

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from tests.support.problems import result_of
from tests.support.service import held

LEASE = 100
has_leases = precondition(lambda self: self.leases)
any_lease = st.integers(0, 30)  # counted from the latest


class History(RuleBasedStateMachine):
    def __init__(self, service):
        super().__init__()
        self.service = service
        self.leases = []  # every lease ever granted, stale ones too
        self.live = {}  # id: (attempt, end), as its holder has been promised
        self.acknowledged = {}
        self.best = None

    @initialize(schedule=st.sampled_from(["asynchronous", "generational"]), budget=st.integers(1, 16))
    def create(self, schedule, budget):
        self.service.name, self.budget = secrets.token_hex(8), budget
        algorithm = {"preset": "paper", "population": 4}
        self.service.create(schedule=schedule, budget=budget, lease_seconds=LEASE, max_attempts=2, algorithm=algorithm)

    @rule(count=st.integers(1, 5), repeated=st.booleans())
    def ask(self, count, repeated):
        request_id = secrets.token_hex(8)
        leases = self.service.ask(count, request_id=request_id)
        assert not repeated or self.service.ask(count, request_id=request_id) == leases
        for lease in leases:
            assert lease["id"] not in self.acknowledged
            assert self.live.get(lease["id"], (0, 0))[1] <= self.service.now, "two live leases"
            self.live[lease["id"]] = lease["attempt"], self.service.now + LEASE
        self.leases += leases

    @has_leases
    @rule(which=any_lease, objective=st.none() | st.integers(0, 9))
    def tell(self, which, objective):
        lease = self._lease(which)
        [outcome] = self.service.tell(result_of(lease) | {"objective": objective})
        if self.acknowledged.get(lease["id"]) is not None:
            assert outcome != "accepted"
        elif objective is not None:
            assert outcome == "accepted", "a first result was refused"
        if outcome == "accepted":
            self.acknowledged[lease["id"]] = objective
            self.live.pop(lease["id"], None)

    @has_leases
    @rule(which=any_lease)
    def heartbeat(self, which):
        lease = self._lease(which)
        attempt, end = self.live.get(lease["id"], (0, 0))
        if self.service.heartbeat(lease) == "renewed":
            assert attempt == lease["attempt"]
            self.live[lease["id"]] = attempt, self.service.now + LEASE
        else:
            assert attempt != lease["attempt"] or end <= self.service.now

    @has_leases
    @rule(which=any_lease, lost=st.booleans())
    def release(self, which, lost):
        lease = held(self._lease(which))
        if self.service.release(lease, lost) == "released":
            assert self.live.pop(lease["id"])[0] == lease["attempt"]

    @rule(seconds=st.sampled_from([40, LEASE]))
    def let_time_pass(self, seconds):
        self.service.now += seconds

    @rule(state=st.sampled_from(["paused", "running", "running"]), more=st.integers(0, 3))
    def pause_resume_or_extend(self, state, more):
        self.budget += more
        self.service.change(state=state, budget=self.budget)

    @rule()
    def restart(self):
        self.service.restart()

    @invariant()
    def the_books_balance(self):
        status, trials = self.service.status(), self.service.trials()
        states = [trial["state"] for trial in trials.values()]
        assert len(trials) <= self.budget
        assert status["evaluations"] == states.count("done") + states.count("failed")
        assert (status["failed"], status["leased"]) == (states.count("failed"), states.count("leased"))
        assert (status["state"] == "finished") == (status["evaluations"] == self.budget)
        assert {trial_id: trials[trial_id]["objective"] for trial_id in self.acknowledged} == self.acknowledged

        done = [(each["violation"], each["objective"]) for each in trials.values() if each["state"] == "done"]
        best = status["best"] and (status["best"]["violation"], status["best"]["objective"])
        assert best == min(done, default=None)
        assert self.best is None or best <= self.best
        self.best = best

    def teardown(self):
        if hasattr(self, "budget"):
            self.service.change(state="running")
            self.service.now += LEASE
            self.service.finish()
            assert self.service.status("state", "evaluations") == ("finished", self.budget)

    def _lease(self, which):
        return self.leases[-1 - which % len(self.leases)]


def test_no_history_breaks_a_promise(service):
    quick = settings(
        max_examples=25,
        stateful_step_count=40,
        derandomize=True,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(lambda: History(service), settings=quick)
