"""The reason of a failure, from what real programs print."""

import shutil
import sys

import pytest

from tests.simulator.studies import simulate, write_study
from tests.support.parts import require
from tests.support.service import Service
from ude3.insight.inspection.failures import failures
from ude3_client._formats.reasons import headline, kind

PYTHON = f"{sys.executable} -S -c"
CIRCUIT = "printf 'title\\n{}\\n.op\\n.end\\n' > a.cir; ngspice -b a.cir"
DECK = "printf '*NODE\\n1,0,0,0\\n*MATERIAL,NAME=steel\\n{}\\n*STEP\\n*STATIC\\n*END STEP\\n' > a.inp; ccx a"


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        (CIRCUIT.format("x1 a b foo"), "Error: unknown subckt: x1 a b foo (the simulator exited with code 1)"),
        (CIRCUIT.format("v1 a 0 {supply}"), "Undefined parameter [supply]"),
        (CIRCUIT.format("v1 a 0 1\\nv2 a 0 2"), "Error: Transient op failed, timestep too small"),
        (DECK.format("*ELASTIC\\n210e9,0.7"), "*ERROR reading *ELASTIC: Poisson coefficient should be less than 0.5"),
        (DECK.format("*INCLUDE,INPUT=mesh.inp"), "*ERROR in readinput: cannot open file mesh.inp"),
        (f"{PYTHON} 'print(7); 1 / 0'", "ZeroDivisionError: division by zero (the"),
        (f"""{PYTHON} 'raise ValueError("bad mesh" + "\\n cell" * 9)'""", "ValueError: bad mesh (the"),
        ("echo 'ERROR: negative volume'; seq 50; exit 1", "ERROR: negative volume (the"),
        ("echo 'Acme Solver 3.1' >&2; echo the wall buckles; echo Elapsed 2 s; exit 1", "the wall buckles (the"),
        ("echo meshing; kill -SEGV $$", "the simulator was ended by signal 11 (Segmentation fault)"),
        ("echo 'L2 error: 0.1'; echo step failed; sleep 9", "the simulator timed out after"),
    ],
)
def test_a_failure_is_named_in_the_simulators_own_words(tmp_path, script, reason):
    for program in {"ngspice", "ccx"} & set(script.split()):
        require(shutil.which(program), f"apt install {program.replace('ccx', 'calculix-ccx')}")
    study = write_study(tmp_path, script, "timeout_seconds = 0.3" * ("sleep" in script))
    assert reason in headline(simulate(study).error)


def stored(*lines):
    return "\n".join(["the simulator exited with code 1", "stderr.log ends:", *(f"  {each}" for each in lines)])


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (["cannot open /tmp/tmpab_x/17-1/a.msh"], ["cannot open /scratch/tmpqrs/3-1/a.msh"]),
        (
            ["Mon Jan 4 09:00:01 ERROR: residual 1.5e+08 at (1, 2)"],
            ["Tue Feb 16 11:12:13 ERROR: residual nan at (-3, 4)"],
        ),
        (["Solver v1.2", "no licence on node7a", "real 0m1.2s"], ["no licence on node12", "Elapsed: 3 s"]),
        (["no fit for t= 1.5 at [ 1.  -2.5 ]"], ["no fit for t=11.5 at [10.25  3.]"]),
        (["Warning: step failed", "wall buckles", "Run aborted."], ["wall buckles", "0 errors"]),
    ],
)
def test_particulars_do_not_split_a_reason(one, other):
    assert kind(stored(*one)) == kind(stored(*other)) != kind(stored())


@pytest.mark.parametrize(
    "around", ["{}", "ERROR: no GPU is used\nError: {}", "--> FOAM FATAL ERROR: (openfoam-2012)\n{}"]
)
def test_what_all_failures_print_does_not_merge_their_reasons(around):
    assert len({kind(stored(*around.format(cause).splitlines())) for cause in ("bad mesh", "no licence")}) == 2


def test_causes_that_look_like_measures_or_differ_in_a_name_keep_their_own_reasons():
    causes = ["ERROR: licence checkout failed: -15", "FATAL: solver failed with error code: 7", "Meshing failed: 3"]
    causes += ["Error: warning limit reached", "wrong version of the mesh format", "KeyError: 's11'", "KeyError: 'u2'"]
    causes += ["cannot open inputs/mesh.msh", "cannot open /opt/license.dat"]
    assert all(cause in headline(stored(cause)) for cause in causes)
    assert len({kind(stored(cause)) for cause in causes}) == len(causes)


def test_a_traceback_is_named_by_the_exception_that_was_not_handled():
    def traceback(exception):
        return f'Traceback (most recent call last):\n  File "sim.py", line 3, in run\n    solve()\n{exception}\n'

    chained = traceback("KeyError: 'a'") + "\nDuring handling:\n\n" + traceback("sim.Diverged: at step 3\nof 9")
    assert headline(chained) == "sim.Diverged: at step 3"


def test_stored_failures_are_grouped_by_their_reasons(database_url):
    service = Service(database_url)
    service.create()
    errors = [stored("no licence", "took 1 s"), stored("no licence", "took 2 s"), stored("Error: bad mesh")]
    service.tell(*({"id": each["id"], "error": error} for each, error in zip(service.ask(3), errors, strict=True)))
    with service.sessions.read(service.name) as session:
        assert [(group["count"], group["reason"]) for group in failures(session)["groups"]] == [
            (2, "no licence (the simulator exited with code 1)"),
            (1, "Error: bad mesh (the simulator exited with code 1)"),
        ]
