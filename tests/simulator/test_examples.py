"""The studies in `examples/`, on their real simulators."""

import os
import re
import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest

from tests.simulator.studies import write_files
from tests.support import docs
from tests.support.parts import require

EXAMPLES = docs.ROOT / "examples"


def copy_of(example, folder):
    shutil.copytree(EXAMPLES / example, folder / example, ignore=shutil.ignore_patterns("*.runs", "*.db*"))
    return folder / example / f"{example}.toml"


class Choice(str):
    """A label, with its properties as attributes."""


def simulate_by_hand(study, design):
    """All that the simulator writes for a design, given as text. None of ude3 is used."""
    table, values = tomllib.loads(study.read_text()), {}
    for name, text in design.items():
        if text.isalpha():
            values[name] = Choice(text)
            vars(values[name]).update(table["variables"][name]["choices"][text])
        else:
            values[name] = float(text)

    def fill(placeholder):
        value = eval(placeholder[1], values)
        return value if isinstance(value, str) else f"{value:.14g}"

    deck = study.with_name(*table["simulator"]["templates"])
    deck.write_text(re.sub(r"\{\{(.*?)\}\}", fill, deck.read_text()))
    printed = docs.run(table["simulator"]["command"], study.parent)
    return study.with_name(table["simulator"]["output"]).read_text() if "output" in table["simulator"] else printed


@pytest.mark.parametrize(
    ("example", "program", "package", "places"),
    [
        ("amplifier", "ngspice", "ngspice", {"power_uw": "power_uw =", "phase_margin": "phase_margin +="}),
        ("boom", "ccx", "calculix-ccx", {"mass_kg": "total mass for.*", "tip_z_m": r"set TIP.*\s+25 +\S+ +\S+"}),
        ("mast", "ccx", "calculix-ccx", {"sway_m": r"set TOP.*\s+25"}),
    ],
)
def test_the_printed_design_gives_the_printed_outputs(command, tmp_path, client, example, program, package, places):
    require(shutil.which(program), f"apt install {package}")
    ended = command(f"ude3 run {copy_of(example, tmp_path)} --budget=8 --workers=2 --url={client.url}")
    assert ended.code == 0, ended.err
    assert client.session(example).status()["failed"] < 3
    design = dict(row.split()[:2] for row in ended.out.partition("Range\n")[2].partition("\n\n")[0].splitlines())
    written = simulate_by_hand(copy_of(example, tmp_path / "by hand"), design)
    for name, place in places.items():
        printed = re.search(rf"^(?:Best: )?{name}[ =]+(\S+)", ended.out, re.MULTILINE)[1]
        assert float(printed) == pytest.approx(float(re.search(rf"{place}\s+(\S+)", written)[1]), rel=2e-6)


@pytest.mark.parametrize("is_finished", [True, False])
def test_the_strut_reads_what_openfoam_wrote_for_it(command, tmp_path, server, is_finished):
    """OpenFOAM is too large to install for the tests, so `Allrun` finds a stand-in that copies its real output."""
    stand_in = f"""runApplication() {{
        mkdir -p postProcessing/coefficients/0 postProcessing/suction/0
        cp "$DATA/coefficient.dat" postProcessing/coefficients/0
        cp "$DATA/surfaceFieldValue.dat" postProcessing/suction/0
        head -n {99 if is_finished else 8} "$DATA/simpleFoam.log" > log.$1
    }}"""
    write_files(tmp_path, {"bin/tools/RunFunctions": stand_in})
    study = copy_of("strut", tmp_path)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WM_PROJECT_DIR", str(tmp_path))
        patch.setenv("DATA", str(docs.ROOT / "tests/reading/data"))
        ended = command(f"ude3 run {study} --check --json --url={server.url}")
    if not is_finished:
        assert (ended.code, "require '^End$' matches nothing" in ended.err) == (1, True)
        return
    outputs = ended.status["outputs"]
    assert [outputs[name]["value"] for name in ("drag", "lowest_pressure")] == pytest.approx([0.73685135, -0.4608228])
    assert re.search(r"tip +3.0;\nhalf +0.4;", Path(ended.status["folder"], "system/blockMeshDict").read_text())


def test_two_shell_workers_finish_a_session(tmp_path, client):
    require(shutil.which("curl") and shutil.which("jq"), "apt install curl jq")
    folder = shutil.copytree(EXAMPLES / "shell-worker", tmp_path / "worker")
    definition = folder / "session.json"
    definition.write_text(definition.read_text().replace('"budget": 100', '"budget": 4'))
    environment = os.environ | {"UDE3_URL": client.url}
    workers = [subprocess.Popen([folder / "worker.sh"], env=environment) for _ in range(2)]
    assert [worker.wait(60) for worker in workers] == [0, 0]
    trials = client.session("can").trials(state="done")
    assert len(trials) == 4
    for trial in trials:
        radius, height = trial.x
        assert trial.constraints["volume_ml"] == pytest.approx(3.14159265 * radius**2 * height)
