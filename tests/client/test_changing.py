"""The SDK while a session's question changes."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

from tests.support.problems import BRACKET, bracket
from tests.support.proxy import LossyProxy
from tests.support.servers import wait_until
from ude3_client import Client, Conflict, InvalidRequest, Result
from ude3_client._results import for_first_release

SAG = [{"name": "stress", "max": 250}, {"name": "sag", "max": 1}]


@pytest.fixture
def session(client, name):
    return client.create_session(BRACKET, name=name, budget=12)


@pytest.fixture
def colleague(server, session):
    with Client(server.url) as other:
        yield other.session(session.name)


def beam(trial):
    return bracket(trial) | {"sag": 10 / trial["depth"] ** 2, "mesh": "fine"}


def test_every_number_is_an_output_and_the_extras_are_still_in_info(session):
    best = session.optimize(beam, progress=False)
    assert best.outputs == {name: beam(best)[name] for name in ("mass", "stress", "sag")}
    assert best.info == {"sag": best.outputs["sag"], "mesh": "fine"}


def test_workers_keep_running_through_a_revision_and_nothing_is_misread(session, colleague):
    are_out, is_revised = threading.Barrier(4), threading.Event()

    def simulate(trial):
        if trial.id <= 3:
            are_out.wait(60)
            is_revised.wait(60)
        return beam(trial) | {"length": trial.params.get("length", 1)}

    with ThreadPoolExecutor(3) as executor, ThreadPoolExecutor(1) as thread:
        run = thread.submit(session.optimize, simulate, executor=executor, progress=False)
        are_out.wait(60)
        variables = [*BRACKET["variables"], {"name": "length", "low": 1, "high": 2, "was": 1}]
        colleague.revise(variables=variables, objective="sag", constraints=[{"name": "mass", "max": 9}, SAG[0]])
        is_revised.set()
        run.result(60)
    trials = session.trials(state="done")
    assert len(trials) == 12 and {1, 2, 3} <= {trial.id for trial in trials}
    assert all((trial.objective, trial.constraints) == (beam(trial)["sag"], bracket(trial)) for trial in trials)
    assert session.definition["objective"]["name"] == "sag"


def test_a_bare_number_keeps_its_meaning_when_someone_else_changes_the_objective(server, client, name):
    first = {"name": name, "variables": {"x": (0, 1)}, "objective": "mass", "budget": 5}
    running = client.create_session(first)
    with Client(server.url) as other:
        other.session(name).revise(objective="drag")
        joined = other.create_session(first)
        running.tell(running.ask()[0], 1.5)
        joined.tell(joined.ask()[0].id, 2.5)
        with pytest.raises(InvalidRequest, match="'drag' is missing"):
            joined.optimize(lambda trial: 3.5, progress=False)
    told = [(trial.outputs, trial.missing) for trial in running.trials(state="done")]
    assert told == [({"mass": 1.5}, ["drag"]), ({"mass": 2.5}, ["drag"])]


def test_values_by_position_follow_the_programs_own_revision(session):
    [before] = session.ask()
    session.revise(constraints=SAG[::-1])
    [after] = session.ask()
    session.tell(before, 1, [200])
    session.tell(after, 2, [0.5, 100])
    assert [trial.outputs for trial in session.trials(state="done")] == [
        {"mass": 1, "stress": 200},
        {"mass": 2, "stress": 100, "sag": 0.5},
    ]


def test_a_misspelt_name_stops_the_run_and_mending_it_repeats_no_simulation(session):
    together, simulated = threading.Barrier(4), []

    def simulate(trial):
        simulated.append(trial.id)
        if trial.id <= 4:
            together.wait(60)
        return {"mass": bracket(trial)["mass"], "stres": bracket(trial)["stress"]}

    with ThreadPoolExecutor(4) as executor, pytest.raises(InvalidRequest, match=r"is 'stres' meant.*renamed=\{"):
        session.optimize(simulate, executor=executor, progress=False)
    assert [trial.missing for trial in session.trials(state="done")] == [["stress"]] * 4
    assert session.revise(renamed={"stres": "stress"})["usable"] == 4
    session.optimize(simulate, progress=False)
    assert sorted(simulated) == [trial.id for trial in session.trials(state="done")] and len(simulated) == 12


@pytest.mark.parametrize("returned", [{"mass": 7}, {"status": "diverged"}])
def test_an_odd_design_may_lack_an_output_but_three_stop_the_run(client, session, returned):
    session.optimize(lambda trial: returned if trial.id in (1, 5) else bracket(trial), progress=False)
    assert [trial.id for trial in session.trials() if trial.missing or trial.error] == [1, 5]

    never = client.create_session(BRACKET)
    with pytest.raises(InvalidRequest, match="is missing"):
        never.optimize(lambda trial: returned, progress=False)
    assert never.status().evaluations == 3


def test_formulas_labels_and_several_objectives_ask_only_for_what_a_simulator_knows(client, name, capsys):
    session = client.create_session(
        name=name,
        variables=[
            {"name": "wall", "low": 1, "high": 9},
            {"name": "metal", "choices": {"steel": {"density": 8}, "alloy": {"density": 3}}},
        ],
        objectives=[{"name": "mass", "formula": "volume * metal.density"}, {"name": "stiffness", "goal": "maximize"}],
        constraints=["wall <= 8"],
        budget=12,
    )

    def simulate(trial):
        assert set(trial.needs) == {"volume", "stiffness"}
        return {"volume": trial["wall"], "stiffness": trial["wall"] * {"steel": 9, "alloy": 3}[trial["metal"]]}

    best = session.optimize(simulate)
    assert session.status().failed == 0 and best.id in {trial.id for trial in session.front()}
    assert f"stiffness {best.objectives['stiffness']:.8g} (feasible) at wall=" in capsys.readouterr().err


def test_simulate_may_say_which_design_it_really_ran(session):
    def simulate(trial):
        design = [max(round(value, 1), 0.1) for value in trial.x]
        return Result(trial, outputs=bracket(design), params=dict(zip(trial.names, design, strict=True)))

    best = session.optimize(simulate, workers=2, progress=False)
    assert best.x == [round(value, 1) for value in best.x] and best.objective == math.prod(best.x)


def test_a_lost_reply_enqueues_and_reruns_once(server, session):
    seen = set()

    def lose_the_first(path, request, response):
        return path.endswith(("/enqueue", "/retract")) and path not in seen and not seen.add(path)

    with LossyProxy(lambda: server.url, lose_the_first) as proxy, Client(proxy.url) as client:
        far = client.session(session.name)
        [queued] = far.enqueue(pd.DataFrame([{"width": 0.5, "depth": 4}]))["ids"]
        [trial] = far.ask()
        far.tell(trial, outputs=bracket(trial))
        reply = far.retract(trial, "bad mesh", rerun=True)
    assert (trial.id, trial.x, reply["ids"], len(reply["queued"])) == (queued, [0.5, 4], [queued], 1)
    assert [each.state for each in session.trials() if each.x == [0.5, 4]] == ["retracted", "queued"]
    assert session.restore([queued])["best"]["id"] == queued


def test_a_dry_run_and_a_stale_revision_change_nothing(session):
    assert session.revise(dry_run=True, constraints=SAG)["changes"]
    with pytest.raises(Conflict):
        session.revise(expect=2, constraints=SAG)
    assert [each["revision"] for each in session.revisions()] == [1]


def test_a_busy_worker_learns_that_leases_have_become_shorter(server, session, colleague):
    colleague.revise(lease_seconds=8)
    beats = []
    with LossyProxy(lambda: server.url, lambda path, *_: beats.append(path)) as proxy, Client(proxy.url) as client:
        client.session(session.name).ask()
        wait_until(lambda: any(path.endswith("/heartbeat") for path in beats))
        colleague.revise(lease_seconds=1)
        beats.clear()
        wait_until(lambda: len(beats) > 16, seconds=30)  # at the old pace, that takes longer


def test_the_dataframe_gives_way_to_the_users_names(client, name):
    session = client.create_session(name=name, variables={"id": (0, 1)}, objective="error", budget=3)
    session.optimize(lambda trial: {"error": trial["id"], "lift": 2} if trial.id > 1 else 1 / 0, progress=False)
    table = session.dataframe()
    assert list(table.columns[:5]) == ["id_", "state", "id", "error", "lift"]
    assert table["error"].tolist()[1:] == table["id"].tolist()[1:] and math.isnan(table["error"][0])
    assert table["error_"][0].startswith("ZeroDivisionError")


def test_a_server_of_the_first_release_is_told_in_its_own_form():
    told = {"id": 1, "outputs": {"mass": 3, "stress": 200, "sag": 0.5}, "params": {"width": 1}, "info": {"job": "7"}}
    assert for_first_release(told, BRACKET) == {
        "id": 1,
        "objective": 3,
        "constraints": {"stress": 200},
        "info": {"job": "7", "sag": 0.5, "simulated": {"width": 1}},
    }
