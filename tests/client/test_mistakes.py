"""One mistake must not burn the budget, and one odd design must not stop the study."""

import asyncio
import json
import math
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import pytest

from tests.support.problems import BRACKET, bracket
from ude3_client import Client, InvalidRequest


@pytest.fixture
def session(server, name, tmp_path, monkeypatch):
    monkeypatch.setenv("UDE3_OUTBOX", str(tmp_path))
    with Client(server.url) as client:
        yield client.create_session(BRACKET, name=name, budget=6)


def spent(session):
    status = session.status()
    return status.evaluations, status.failed, status.leased


async def waits(trial):
    return bracket(trial)


def yields(trial):
    yield bracket(trial)


def forgets_to_return(trial):
    if trial.id:
        bracket(trial)


@pytest.mark.parametrize(
    ("simulate", "message"),
    [
        (lambda width, depth: 1, r"takes \(width, depth\).*\*\*trial.params"),
        (lambda: 1, "called with one argument"),
        (waits, "asyncio.run"),
        (yields, "Return it"),
        (forgets_to_return, "`return` missing"),
        (lambda trial: trial["dept"], "misspelt"),
        (lambda trial: trial.params["dept"], "KeyError: 'dept'"),
        (lambda trial: trial.width, "no attribute 'width'"),
        (lambda trial: eval("depht"), "misspelt"),
        (lambda trial: math.sqr(2), "no attribute 'sqr'"),
        (lambda trial: import_module("not_installed"), "No module named"),
        (lambda trial: (lambda width, height: 1)(**trial.params), "unexpected keyword argument 'depth'"),
        (lambda x: x**2, "unsupported operand"),
    ],
)
def test_a_mistake_in_simulate_stops_at_once_and_costs_nothing(session, simulate, message):
    with pytest.raises(InvalidRequest, match=message):
        session.optimize(simulate, progress=False)
    assert spent(session) == (0, 0, 0)


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        (3.5, "'stress' is missing"),
        ({"mass": "1", "stress": 2}, "'mass' is not a number"),
        ({"mass": 1, "stress": True}, "'stress' is not a number"),
        ([1, [2]], "'mass' is not a number"),
    ],
)
def test_values_that_cannot_be_told_cost_nothing_and_are_kept_in_a_file(session, tmp_path, returned, message):
    with pytest.raises(InvalidRequest, match=message):
        session.optimize(lambda trial: returned, progress=False)
    assert spent(session) == (0, 0, 0)
    [file] = tmp_path.glob("*/*.refused")
    assert json.loads(file.read_text()) == {"id": 1, "x": session.trials()[0].x, "returned": returned}


def cancelled():
    raise asyncio.CancelledError


@pytest.mark.parametrize(
    ("odd", "reason"),
    [
        (lambda: sys.exit(1), "sys.exit(1)"),
        (cancelled, "CancelledError"),
        (lambda: None, "returned None"),
        (lambda: {"mass": None}, "mass"),
        (lambda: {"mass": 1, "stress": math.inf}, "stress"),
        (lambda: {}["von_mises"], "KeyError"),
    ],
)
def test_an_odd_first_design_fails_alone(session, odd, reason):
    session.optimize(lambda trial: odd() if trial.id == 1 else bracket(trial), progress=False)
    assert spent(session) == (6, 1, 0)
    assert reason in session.trials()[0].error


@pytest.mark.parametrize("where", [{"workers": 2}, {"executor": ThreadPoolExecutor(2)}])
def test_sys_exit_fails_its_trial_wherever_it_runs(session, where):
    session.optimize(lambda trial: sys.exit(1) if trial.id == 2 else bracket(trial), progress=False, **where)
    assert [(trial.id, trial.attempt) for trial in session.trials(state="failed")] == [(2, 1)]


def test_a_value_that_is_no_number_later_on_fails_only_its_trial(session):
    session.optimize(lambda trial: {"mass": "n/a"} if trial.id == 5 else bracket(trial), progress=False)
    [failed] = session.trials(state="failed")
    assert failed.info == {"returned": {"mass": "n/a"}}


def test_no_extra_costs_the_result_beside_it(session):
    class Unprintable:
        def __str__(self):
            raise RuntimeError

    extras = {"odd": Unprintable(), "": 1, " padded": 2, "x" * 300: 3, "\ud800": 4, "nan": math.nan, 5: os}
    session.optimize(lambda trial: bracket(trial) | extras | dict.fromkeys(range(10, 1500), 0.5), progress=False)
    assert spent(session) == (6, 0, 0)
