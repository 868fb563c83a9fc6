"""The manual's examples, each in its real host."""

import sys
from importlib.util import find_spec

import pytest

from tests.support.docs import block, run
from tests.support.parts import require

PAGE = "docs/how-to/come-from-another-tool.md"
LIGHTEST = 6000 / 250 / 9
INSTALL = {"xopt": "pip install xopt, which needs PyTorch"}


def run_in(host, script, folder):
    require(find_spec(host), INSTALL.get(host, f"pip install {host}"))
    (folder / "script.py").write_text(script)
    return run([sys.executable, "script.py"], folder)


@pytest.mark.parametrize("host", ["scipy", "optuna", "libensemble"])
def test_the_manuals_example_ends_within_one_percent(host, tmp_path):
    printed = run_in(host, block(PAGE, "python", f" {host}"), tmp_path)
    assert LIGHTEST - 1e-9 <= float(printed.split()[0]) <= 1.01 * LIGHTEST


MIXED = """
import math
from gest_api.vocs import VOCS, ContinuousVariable
from ude3.adapters.gest import UDE3Generator

def simulate(point):
    assert point["count"] == int(point["count"]) and point["size"] in (1.0, 2.5, 7.0) and point["peak"] == 10
    if point["x"] < -0.5:
        return fail()
    gain = point["peak"] - (point["x"] - 0.8) ** 2 - (point["count"] - 3) ** 2 - abs(point["size"] - 2.5)
    return {"gain": gain, "room": -point["x"]}

vocs = VOCS(
    variables={"x": [-1, 1], "count": ContinuousVariable(domain=[1, 6], dtype=int), "size": {1.0, 2.5, 7.0}},
    objectives={"gain": "MAXIMIZE"},
    constraints={"room": ["GREATER_THAN", -0.3]},
    constants={"peak": 10},
)
"""
MIXED_BEST = 9.75

MORE_IN_XOPT = """
import concurrent.futures, tempfile
from xopt import AsynchronousXopt

def fail():
    raise RuntimeError("no mesh")

def xopt(kind, evaluator, **more):
    return kind(generator=UDE3Generator(vocs, budget=60, seed=1), evaluator=evaluator, strict=False, **more)

X = xopt(Xopt, Evaluator(function=simulate))
X.evaluate_data({"x": [0.0, -0.9], "count": [1, 2], "size": [7.0, 1.0]})
for _ in range(20):
    X.step()
assert X.data.xopt_error.any() and "UDE3Generator" in X.yaml()

threads = Evaluator(function=simulate, executor=concurrent.futures.ThreadPoolExecutor(3), max_workers=3)
X = xopt(AsynchronousXopt, threads, data=X.data)
while len(X.data) < 70:
    X.step()
print(X.data.query("room >= -0.3").gain.max())
"""


def test_xopt_solves_the_example_and_a_mixed_problem_with_failures_and_old_results(tmp_path):
    # One process for both, since Xopt takes seconds to import.
    example, mixed = run_in("xopt", block(PAGE, "python", " xopt") + MIXED + MORE_IN_XOPT, tmp_path).split()
    assert LIGHTEST - 1e-9 <= float(example) <= 1.01 * LIGHTEST
    assert float(mixed) == pytest.approx(MIXED_BEST, rel=0.01)


MORE_IN_LIBENSEMBLE = """
import numpy as np
from libensemble import Ensemble
from libensemble.alloc_funcs.start_only_persistent import only_persistent_gens
from libensemble.specs import AllocSpecs, ExitCriteria, GenSpecs, LibeSpecs, SimSpecs

def fail():
    return {"gain": math.nan, "room": math.nan}

def ensemble(count, **more):
    generator = UDE3Generator(vocs, budget=60, seed=1)
    return Ensemble(
        gen_specs=GenSpecs(generator=generator, vocs=vocs, initial_batch_size=3),
        sim_specs=SimSpecs(simulator=simulate, vocs=vocs),
        alloc_specs=AllocSpecs(alloc_f=only_persistent_gens, user={"async_return": True}),
        libE_specs=LibeSpecs(nworkers=4, comms="local"),
        exit_criteria=ExitCriteria(sim_max=count),
        **more,
    ).run()[0]

if __name__ == "__main__":
    vocs.variables["metal"] = {"steel", "tin"}
    old = ensemble(20)
    history = ensemble(50, H0=old[old["sim_ended"]])
    assert np.isnan(history["gain"]).any() and set(history["metal"]) == {"steel", "tin"}
    print(history["gain"][history["sim_ended"] & (history["room"] >= -0.3)].max())
"""


def test_libensemble_solves_a_mixed_problem_with_failures_and_old_results(tmp_path):
    assert float(run_in("libensemble", MIXED + MORE_IN_LIBENSEMBLE, tmp_path)) == pytest.approx(MIXED_BEST, rel=0.01)
