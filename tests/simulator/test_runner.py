"""Real processes, one trial at a time and with no server."""

import json
import os
import re
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.simulator.studies import simulate, simulator_of, trial, words, write_files, write_study
from tests.support.servers import is_alive, wait_until
from ude3_client._errors import CannotSimulate, InvalidRequest, MisspeltOutput
from ude3_client._simulator import simulator
from ude3_client._simulator.running.runner import Runner, run_token

COUNTED = 'echo "$1" >> "$HERE/started"; '


def test_a_trial_runs_in_a_folder_with_its_templates_files_and_params(tmp_path):
    (tmp_path / "decks").mkdir()
    (tmp_path / "decks" / "in put").write_bytes(b"* \xb5m\r\nf = {{x:6.2f}}\r\n")
    (tmp_path / "lib").write_text("{{x}}")
    settings = "templates = ['decks/in put']\nfiles = ['lib']\npatterns = { cells = 'mesh (\\S+)', g = 'g(.)' }"
    result = simulate(write_study(tmp_path, "cat 'decks/in put'; echo mesh 12", settings))
    folder = Path(result.info["folder"])
    assert result.outputs == {"f": 0.5, "cells": 12}
    assert (result.info["cells"], result.info["g"]) == (12, None)
    assert (folder / "decks" / "in put").read_bytes() == b"* \xb5m\r\nf =   0.50\r\n"
    assert (folder / "lib").read_text() == "{{x}}"
    assert json.loads((folder / "params.json").read_text()) == {"x": 0.5}


def test_arguments_stay_text_and_the_token_stays_secret(tmp_path, monkeypatch):
    monkeypatch.setenv("UDE3_TOKEN", "secret")
    script = 'printf %s "$1$UDE3_TOKEN" > "$HERE/seen"; echo f = 1'
    simulate(write_study(tmp_path, script, command="['./sim.sh', '$(echo a); * {{x}}']"))
    assert (tmp_path / "seen").read_text() == "$(echo a); * 0.5"


def test_a_script_finds_its_modules_and_the_files_that_its_arguments_name(tmp_path):
    (tmp_path / "sim.py").write_text("import sys, model\nprint('f =', model.K * int(open(sys.argv[1]).read()))")
    (tmp_path / "model.py").write_text("K = 3")
    (tmp_path / "load.txt").write_text("7")
    assert simulate(write_study(tmp_path, "", command=[sys.executable, "sim.py", "load.txt"])).outputs["f"] == 21


def test_a_script_may_itself_be_a_template(tmp_path):
    assert simulate(write_study(tmp_path, "echo f = {{x}}", "templates = ['sim.sh']")).outputs["f"] == 0.5


def test_of_eight_runs_that_write_one_file_name_only_the_silent_one_fails(tmp_path):
    (tmp_path / "results").mkdir()
    (tmp_path / "results" / "out.txt").write_text("f = 99")
    script = '[ "$1" = 3.0 ] || echo "f = $1" > results/out.txt'
    study = write_study(tmp_path, script, "files = ['results']\noutput = 'results/out.txt'")
    with ThreadPoolExecutor(8) as threads:
        futures = [threads.submit(simulate, study, trial(number, x=number)) for number in range(8)]
    assert "results/out.txt" in futures.pop(3).result().error
    assert [future.result().outputs["f"] for future in futures] == [0, 1, 2, 4, 5, 6, 7]


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("echo f = 1; echo no licence >&2; exit 3", r"(?s)exited with code 3.*no licence.*folder: .*1-1"),
        ("echo f = 1; kill -SEGV $$", "signal 11"),
        ("echo f = 1; echo 'f = *****'", r'cannot read f from stdout.log:2 "f = \*+": .*overflowed'),
        ("echo mesh too coarse", r"(?s)no line 'f = NUMBER'.*mesh too coarse"),
    ],
)
def test_a_failure_names_its_cause_and_quotes_the_log(tmp_path, script, reason):
    assert re.search(reason, simulate(write_study(tmp_path, script)).error)


def test_a_timeout_ends_children_that_detach_or_ignore_sigterm(tmp_path):
    script = """
        sleep 600 & echo $! >> "$HERE/pids"
        (setsid sleep 600 & echo $! >> "$HERE/pids")
        trap '' TERM
        sleep 600 & echo $! $$ >> "$HERE/pids"
        echo f = 1; wait"""
    assert "timed out after 1 s" in simulate(write_study(tmp_path, script, "timeout_seconds = 1")).error
    assert [is_alive(pid) for pid in words(tmp_path / "pids")] == [False] * 4


@pytest.mark.parametrize("launch", ["", "setsid", "nohup"])
def test_a_solver_in_the_background_is_waited_for(tmp_path, launch):
    script = f"""{launch} sh -c 'echo "iteration 1: f = 9.5"; sleep 1.3; echo "iteration 2: f = 1.25"' &"""
    assert simulate(write_study(tmp_path, script)).outputs["f"] == 1.25


def test_a_solver_that_dies_in_the_background_fails_the_trial(tmp_path):
    result = simulate(write_study(tmp_path, "(echo f = 9.5; sleep 1.5; exit 3) &"))
    assert "in the background, the simulator exited with code 3" in result.error


def test_what_is_left_idle_is_a_mistake_with_a_cure_and_never_a_result(tmp_path, monkeypatch):
    monkeypatch.setitem(simulator.IDLE_SECONDS, "watch", 0.1)
    script = 'sleep 600 & echo $! >> "$HERE/pids"; echo f = 1'
    with pytest.raises(MisspeltOutput, match=r'left sleep running.*background = "end"'):
        simulate(write_study(tmp_path, script))
    assert simulate(write_study(tmp_path, script, "background = 'end'")).outputs == {"f": 1}
    assert [is_alive(pid) for pid in words(tmp_path / "pids")] == [False, False]


def test_a_daemon_that_has_nothing_to_do_with_the_trial_is_ended_and_not_waited_for(tmp_path):
    script = 'cd /; setsid sleep 600 > /dev/null 2>&1 & echo $! > "$HERE/pid"; echo f = 1'
    assert simulate(write_study(tmp_path, script)).outputs == {"f": 1}
    assert not is_alive(*words(tmp_path / "pid"))


def test_an_exit_code_is_seen_even_if_the_caller_ignores_its_children(tmp_path):
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert "exited with code 3" in simulate(write_study(tmp_path, "echo f = 1; exit 3")).error
    finally:
        signal.signal(signal.SIGCHLD, before)


def test_a_program_that_a_script_cannot_find_is_a_mistake_and_no_failed_design(tmp_path):
    with pytest.raises(MisspeltOutput, match="no-such-solver"):
        simulate(write_study(tmp_path, "no-such-solver"))


def test_an_input_that_vanishes_stops_the_run_and_fails_no_trial(tmp_path):
    (tmp_path / "mesh").write_text("1")
    prepared = simulator_of(write_study(tmp_path, "echo f = 1", "files = ['mesh']"))
    (tmp_path / "mesh").unlink()
    with run_token(tmp_path / "runs") as token, pytest.raises(CannotSimulate, match=r"cannot use .*mesh"):
        Runner(prepared, token)(trial())


CASE = {
    "case/Allrun": '#!/bin/sh\ncd "${0%/*}" || exit 1\ncat system/dict > log\ncat log\n',
    "case/system/dict": "f = {{x}}\n",
    "case/constant/inlet": "// inlet\nspeed {{x}};\n",
}


def case_study(folder, command, settings="files = ['../case']\ntemplates = ['../case/system/dict']"):
    write_files(folder, CASE)
    (folder / "study").mkdir()
    return write_study(folder / "study", "", settings, command=command)


@pytest.mark.parametrize(
    "command",
    [
        "['../case/Allrun']",
        "['sh', '../case/Allrun']",
        "['cat', '../case/system/dict']",
        "['sh', '-c', 'cd ../case && ./Allrun']",
        "['sed', '-n', '--expression=p', '{case}/system/dict']",
        "['sh', '-c', 'cat $(echo $1 | cut -c 9-)', 'sh', '--input=../case/system/dict']",
    ],
)
def test_a_case_from_elsewhere_runs_in_the_trials_own_copy(tmp_path, command):
    result = simulate(case_study(tmp_path, command.format(case=tmp_path / "case")))
    assert result.outputs == {"f": 0.5}
    assert Path(result.info["folder"], "case/system/dict").read_text() == "f = 0.5\n"
    assert not (tmp_path / "case/log").exists()


def test_a_placeholder_in_a_file_that_is_only_copied_is_pointed_out(tmp_path):
    [warning] = simulator_of(case_study(tmp_path, "['../case/Allrun']")).inputs.forgotten_templates()
    assert warning.startswith("case/constant/inlet, line 2: {{x}} will not be filled in")


def test_a_script_that_would_run_among_the_originals_is_refused(tmp_path):
    write_files(tmp_path, CASE)
    study = write_study(tmp_path / "case", "", "templates = ['system/dict']", command="['./Allrun']")
    with pytest.raises(InvalidRequest, match=r"changes to its own folder.*list it under files"):
        simulator_of(study)


def test_no_trial_writes_through_a_link_and_a_link_to_nothing_is_kept(tmp_path):
    write_files(tmp_path, {"original": "f = 1", "case/note": ""})
    (tmp_path / "case/link").symlink_to("../original")
    (tmp_path / "case/later").symlink_to("made")
    script = "echo f = 2 > case/link; echo f = 3 > case/made; cat case/later"
    assert simulate(write_study(tmp_path, script, "files = ['case']")).outputs == {"f": 3}
    assert (tmp_path / "original").read_text() == "f = 1"


def test_a_failure_to_read_is_mended_without_simulating_again(tmp_path):
    script = COUNTED + "echo drag 2"
    assert simulate(write_study(tmp_path, script)).error
    assert simulate(write_study(tmp_path, script, "patterns = { f = 'drag (.*)' }")).outputs == {"f": 2}
    assert len(words(tmp_path / "started")) == 1


def test_an_earlier_result_is_not_used_once_a_module_of_the_script_has_changed(tmp_path):
    write_files(tmp_path, {"sim.py": "import model\nprint('f =', model.K)", "model.py": "K = 3"})
    study = write_study(tmp_path, "", command=[sys.executable, "-B", "sim.py"])
    first = simulate(study)
    (tmp_path / "model.py").write_text("K = 4")
    second = simulate(study)
    assert (first.outputs, second.outputs) == ({"f": 3}, {"f": 4})
    assert first.info["model"] != second.info["model"]


def test_an_earlier_result_is_used_only_for_the_same_design_and_template(tmp_path):
    (tmp_path / "deck").write_text("f = {{x}}")
    study = write_study(tmp_path, COUNTED + "cat deck", "templates = ['deck']")
    assert simulate(study) == simulate(study)
    assert simulate(study, trial(x=0.25)).outputs["f"] == 0.25
    (tmp_path / "deck").write_text("f = -{{x}}")
    assert simulate(study).outputs["f"] == -0.5
    assert words(tmp_path / "started") == ["0.5", "0.25", "0.5"]


def test_a_failure_is_adopted_from_a_killed_run_but_tried_again_if_it_was_handed_back(tmp_path):
    study = write_study(tmp_path, COUNTED + 'cat "$HERE/licence"')
    with run_token(tmp_path / "runs") as token:  # a killed run leaves its token
        assert Runner(simulator_of(study), token)(trial()).error
        (tmp_path / "licence").write_text("f = 1")
        assert simulate(study).error
    assert simulate(study).outputs["f"] == 1
    assert len(words(tmp_path / "started")) == 2


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_simulation_whose_supervisor_is_ended_starts_afresh(tmp_path, number):
    script = '[ -e "$HERE/pids" ] && echo f = 2 && exit; echo f = 1; echo $PPID $$ > "$HERE/pids"; exec sleep 60'
    with ThreadPoolExecutor() as threads:
        future = threads.submit(simulate, write_study(tmp_path, script))
        wait_until(lambda: words(tmp_path / "pids"))
        supervisor, solver = words(tmp_path / "pids")
        os.kill(int(supervisor), number)
        assert future.result().outputs["f"] == 2
    assert not is_alive(solver)
