"""Random histories of a session whose question keeps changing, beside a plain model of what it should show."""

import math
import secrets
from dataclasses import dataclass, replace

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

from tests.support.service import held
from ude3.insight.progress import progress
from ude3.sessions.front import Front
from ude3.sessions.rebuild import rebuild

LEASE = 100
WAS = 2.0
any_of_them = st.integers(0, 30)
# Few values, so that there are ties.
numbers = st.fixed_dictionaries(
    {"a": st.integers(0, 3), "b": st.integers(0, 3) | st.just(math.nan)}, optional={"c": st.integers(0, 3)}
)
designs = st.fixed_dictionaries({"x": st.sampled_from([0.125, 0.375]), "kind": st.just("p")})


@dataclass(frozen=True)
class Question:
    high: float = 1
    kinds: str = "pq"
    has_y: bool = False
    objectives: str = "a"
    limited: str = "b"
    limit: float = 2

    def fields(self):
        variables = [{"name": "x", "low": 0, "high": self.high}, {"name": "kind", "choices": list(self.kinds)}]
        added = [{"name": "y", "low": 1, "high": 3, "was": WAS}] * self.has_y
        goals = [{"name": name, "goal": "maximize" if name == "c" else "minimize"} for name in self.objectives]
        return {
            "variables": added + variables,
            "constraints": [{"name": self.limited, "max": self.limit}],
            **({"objective": goals[0]} if len(goals) == 1 else {"objectives": goals}),
        }

    def allows(self, design):
        return design["x"] <= self.high and design["kind"] in self.kinds

    def rank(self, design, outputs):
        """The violation and the objectives, or None if the result cannot be the best."""
        values = [outputs.get(name, math.nan) for name in self.limited + self.objectives]
        if self.allows(design) and not any(map(math.isnan, values)):
            return max(values[0] - self.limit, 0), [
                -outputs[name] if name == "c" else outputs[name] for name in self.objectives
            ]


changes = st.sampled_from(
    [{"high": 0.5}, {"high": 1}, {"kinds": "rp"}, {"kinds": "qp"}, {"has_y": True}, {"limit": 0}, {"limit": 2}]
    + [{"objectives": names} for names in ("a", "c", "ab", "ca", "abc")]
    + [{"limited": name} for name in "abc"]
)


class History(RuleBasedStateMachine):
    def __init__(self, service):
        super().__init__()
        self.service, self.question = service, Question()
        self.leases = []  # each with its design, and the question that it was asked under
        self.facts = {}  # id: (design, outputs)
        self.retracted, self.wished = set(), []

    @initialize(stall=st.sampled_from([None, 6]))
    def create(self, stall):
        self.service.name = secrets.token_hex(8)
        self.service.create(
            **self.question.fields(),
            budget=14,
            lease_seconds=LEASE,
            max_attempts=99,
            stop={"stall": stall},
            algorithm={"preset": "paper", "population": 4},
        )

    @rule(count=st.integers(1, 4))
    def ask(self, count):
        offer = self.service.offer(count)
        for lease in offer["trials"]:
            design = dict(zip(offer["names"], lease["x"], strict=True))
            assert self.question.allows(design) and ("y" in design) == self.question.has_y
            self.leases.append((lease, design, self.question))

    @precondition(lambda self: self.leases)
    @rule(which=any_of_them, outputs=numbers, by_position=st.booleans())
    def tell(self, which, outputs, by_position):
        lease, design, asked = self.leases[-1 - which % len(self.leases)]
        if lease["id"] in self.facts:
            return
        told = {"outputs": outputs}
        if by_position and len(asked.objectives) == 1:
            outputs = {name: outputs.get(name, 1) for name in (asked.objectives, asked.limited)}
            told = {"objective": outputs[asked.objectives], "constraints": [outputs[asked.limited]]}
        [outcome] = self.service.tell(held(lease) | told | {"checksum": lease["checksum"]})
        if outcome == "accepted":
            self.facts[lease["id"]] = design, outputs
        else:
            assert math.isnan(outputs["b"]), "a real result was refused"

    @rule(design=designs, outputs=numbers)
    def import_result(self, design, outputs):
        design |= {"y": 3.0} if self.question.has_y else {}
        if self.service.import_results({"params": design, "outputs": outputs})["imported"]:
            self.facts[max(self.service.trials())] = design, outputs

    @rule(design=designs)
    def enqueue(self, design):
        design |= {"y": 1.0} if self.question.has_y else {}
        [trial_id] = self.service.enqueue(design)["ids"]
        assert self.service.trials()[trial_id]["params"] == design

    @rule(change=changes, dry_run=st.booleans())
    def revise(self, change, dry_run):
        question, before = replace(self.question, **change), self.service.status()
        preview = self.service.revise(dry_run=True, **question.fields())
        assert self.service.status() == before
        if not dry_run:
            reply, self.question = self.service.revise(**question.fields()), question
            assert reply | {"revision": 0} == preview | {"revision": 0}
            assert reply["best"] == self.service.status()["best"]

    @precondition(lambda self: self.facts)
    @rule(which=any_of_them, rerun=st.booleans())
    def retract_or_restore(self, which, rerun):
        trial_id = list(self.facts)[which % len(self.facts)]
        if trial_id in self.retracted:
            self.service.restore(trial_id)
        else:
            self.service.retract(trial_id, rerun=rerun and self.question.allows(self.facts[trial_id][0]))
        self.retracted ^= {trial_id}

    @rule()
    def let_leases_expire(self):
        self.service.now += LEASE

    @rule()
    def restart(self):
        self.service.restart()

    @invariant()
    def every_told_number_is_still_there(self):
        status, trials = self.service.status(), self.service.trials()
        for trial_id, (design, outputs) in self.facts.items():
            assert trials[trial_id]["params"] == ({"y": WAS} if self.question.has_y else {}) | design
            assert trials[trial_id]["outputs"] == {name: None if math.isnan(it) else it for name, it in outputs.items()}
            assert (trials[trial_id]["state"] == "retracted") == (trial_id in self.retracted)
        states = [trial["state"] for trial in trials.values() if not trial["imported"]]
        assert len(states) <= status["budget"]
        assert status["evaluations"] + status["imported"] == len(self.facts)
        assert (status["failed"], status["leased"]) == (states.count("failed"), states.count("leased"))

    @invariant()
    def the_best_and_the_front_are_the_plain_models(self):
        ranks = {trial_id: self.question.rank(*fact) for trial_id, fact in self.facts.items()}
        ranks = {trial_id: rank for trial_id, rank in ranks.items() if rank and trial_id not in self.retracted}
        ranks = {trial_id: rank for trial_id, rank in ranks.items() if not self.is_overruled(trial_id, ranks)}
        feasible = {trial_id: values for trial_id, (violation, values) in ranks.items() if violation == 0}
        best = (self.service.status()["best"] or {}).get("id")
        if len(self.question.objectives) == 1 or not feasible:
            assert best == min(ranks, key=lambda each: (ranks[each][0], ranks[each][1][0], each), default=None)
            return
        front = [each for each, values in feasible.items() if not any(beats(it, values) for it in feasible.values())]
        assert [trial["id"] for trial in self.service.front()["trials"]] == sorted(front)
        assert best in front

    def is_overruled(self, trial_id, ranks):
        def badness(each):
            return ranks[each], self.facts[each][1][self.question.limited]

        design = {"y": WAS} | self.facts[trial_id][0]
        return any(badness(each) > badness(trial_id) for each in ranks if {"y": WAS} | self.facts[each][0] == design)

    @invariant()
    def a_rebuild_gives_what_was_kept_step_by_step(self):
        def derived(session):
            front = Front.load(session)
            return vars(session.row).copy(), progress(session, 2000), front.ids.tolist(), front.farthest.tolist()

        with self.service.sessions.write(self.service.name) as session:
            kept = derived(session)
            rebuild(session)
            assert derived(session) == kept

    def teardown(self):
        if self.leases:
            self.service.revise(stop=None)
            self.service.now += LEASE
            self.service.finish(lambda _: {"a": 1, "b": 1, "c": 1})
            state, evaluations, budget = self.service.status("state", "evaluations", "budget")
            assert (state, evaluations) == ("finished", budget)


def beats(one, other):
    return one != other and all(mine <= theirs for mine, theirs in zip(one, other, strict=True))


def test_after_any_history_the_answers_follow_from_the_facts(service):
    quick = settings(
        max_examples=20,
        stateful_step_count=50,
        derandomize=True,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(lambda: History(service), settings=quick)
