"""The manual's pages on simulators, followed as they are written."""

import re
import sys

import pandas
import pytest

from tests.simulator.studies import edit, write_files, write_study
from tests.support import docs

WRAP, READ = "docs/how-to/wrap-a-simulator.md", "docs/how-to/read-outputs.md"
BRING = "docs/how-to/bring-old-results.md"


def write_first_study(folder):
    files = {"beam.toml": ("toml", "budget"), "beam.inp": ("text", "{{width}}"), "solver.sh": ("sh", "awk")}
    return write_files(folder, {name: docs.block(WRAP, *place) for name, place in files.items()})


def best_mass(ended):
    assert ended.code == 0, ended.err
    return float(re.search(r"Best: mass = (\S+) \(feasible\)", ended.out)[1])


def test_the_first_study_is_checked_run_and_revised(command, tmp_path):
    write_first_study(tmp_path)
    check, run = (line.partition("#")[0] for line in docs.block(WRAP, "sh", "--check").splitlines())
    assert "ready to run" in command(check).err
    assert best_mass(command(run)) == pytest.approx(0.49, rel=0.03)

    tighten, revise = docs.block(WRAP, "sh", "--revise").splitlines()
    docs.run(["sh", "-c", tighten], tmp_path)
    assert best_mass(command(revise)) == pytest.approx((6e6 / 10 / 200) ** 0.5 / 100, rel=0.03)


def test_old_results_start_the_first_study_and_are_in_its_export(command, tmp_path):
    edit(write_first_study(tmp_path), "budget = 30", "budget = 2")
    (tmp_path / "last-year.csv").write_text(docs.block(BRING, "csv", "mesher"))
    for line in docs.block(BRING, "sh", "ude3 import").splitlines():
        ended = command(line.partition("#")[0])
        assert ended.code == 0, ended.err
    exec(docs.block(BRING, "python", "read_csv"), names := {"pandas": pandas})
    assert list(names["trials"].imported) == [True, True, True, False, False]
    assert names["best"].mass.item() <= 0.5


def test_the_outputs_of_the_wing_are_read(command, tmp_path, server):
    files = {"wing.toml": docs.block(READ, "toml", "budget"), "solver.sh": docs.block(READ, "sh", "printf")}
    write_files(tmp_path, files)
    outputs = command(f"ude3 run wing.toml --check --json --url {server.url}").status["outputs"]
    assert [outputs[name]["value"] for name in ("drag", "stress", "mass")] == pytest.approx([1.22, 243.5, 47.75])


def test_a_reader_of_ones_own_is_found_beside_the_study(command, tmp_path, server):
    outputs = docs.block(READ, "toml", "post.py")
    script = f"{sys.executable} -c \"import struct; open('results.bin', 'wb').write(struct.pack('<2d', 243.5, $1))\""
    (tmp_path / "wing").mkdir()
    edit(write_study(tmp_path / "wing", script, outputs), "objective = 'f'", "objective = 'sag'")
    (tmp_path / "wing" / "post.py").write_text(docs.block(READ, "python", "def peaks"))
    read = command(f"ude3 run wing/study.toml --check --json --url {server.url}").status["outputs"]
    assert (read["stress"]["value"], read["sag"]["value"]) == (243.5, 0.5)


def test_the_check_accounts_for_a_table_and_a_run_warns_once_of_uneven_steps(command, tmp_path, server):
    script = r"printf 'time p\n0 %s\nCFL is 3\n1 4\n9 4\n' $1"
    write_study(tmp_path, script, "outputs.f = { column = 'p', take = 'mean' }")
    checked = command(f"ude3 run study.toml --check --url {server.url}")
    assert "3 rows, lines 2 to 5; 1 line left out: line 3 (text)" in checked.out
    assert [each.err.count("add along = 'time'") for each in (checked, command("ude3 run study.toml"))] == [1, 1]
