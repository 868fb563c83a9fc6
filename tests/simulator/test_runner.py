"""Real processes, one trial at a time and with no server."""

import json
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.simulator.studies import simulator_of, words, write_study
from tests.support.servers import is_alive, wait_until
from ude3_client import Trial, TrialFailed
from ude3_client._simulator.runner import Runner, run_token

COUNTED = 'echo "$1" >> "$HERE/started"; '


def trial(number=1, x=0.5):
    return Trial(number, 1, [x], ["x"])


def simulate(study, design=None):
    with run_token(study.parent / "runs") as token:
        return Runner(simulator_of(study), token)(design or trial())


def test_a_trial_runs_in_a_folder_with_its_templates_files_and_params(tmp_path):
    (tmp_path / "decks").mkdir()
    (tmp_path / "decks" / "in put").write_bytes(b"* \xb5m\r\nf = {{x:6.2f}}\r\n")
    (tmp_path / "lib").write_text("{{x}}")
    settings = "templates = ['decks/in put']\nfiles = ['lib']\npatterns = { cells = 'mesh (\\S+)', g = 'g(.)' }"
    result = simulate(write_study(tmp_path, "cat 'decks/in put'; echo mesh 12", settings))
    folder = Path(result.pop("folder"))
    assert result == {"f": 0.5, "cells": 12, "g": None}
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
    assert simulate(write_study(tmp_path, "", command=[sys.executable, "sim.py", "load.txt"]))["f"] == 21


def test_a_script_may_itself_be_a_template(tmp_path):
    assert simulate(write_study(tmp_path, "echo f = {{x}}", "templates = ['sim.sh']"))["f"] == 0.5


def test_of_eight_runs_that_write_one_file_name_only_the_silent_one_fails(tmp_path):
    (tmp_path / "results").mkdir()
    (tmp_path / "results" / "out.txt").write_text("f = 99")
    script = '[ "$1" = 3 ] || echo "f = $1" > results/out.txt'
    study = write_study(tmp_path, script, "files = ['results']\noutput = 'results/out.txt'")
    with ThreadPoolExecutor(8) as threads:
        futures = [threads.submit(simulate, study, trial(number, number)) for number in range(8)]
    assert "did not write results/out.txt" in str(futures.pop(3).exception())
    assert [future.result()["f"] for future in futures] == [0, 1, 2, 4, 5, 6, 7]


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
    with pytest.raises(TrialFailed, match=reason):
        simulate(write_study(tmp_path, script))


def test_a_timeout_ends_children_that_detach_or_ignore_sigterm(tmp_path):
    script = """
        sleep 600 & echo $! >> "$HERE/pids"
        (setsid sleep 600 & echo $! >> "$HERE/pids")
        trap '' TERM
        sleep 600 & echo $! $$ >> "$HERE/pids"
        echo f = 1; wait"""
    with pytest.raises(TrialFailed, match="timed out after 1 s"):
        simulate(write_study(tmp_path, script, "timeout_seconds = 1"))
    assert [is_alive(pid) for pid in words(tmp_path / "pids")] == [False] * 4


def test_what_a_simulator_leaves_running_is_ended(tmp_path):
    assert simulate(write_study(tmp_path, 'setsid sleep 600 & echo $! > "$HERE/pid"; echo f = 1'))["f"] == 1
    assert not is_alive(*words(tmp_path / "pid"))


def test_an_earlier_result_is_used_only_for_the_same_design_and_template(tmp_path):
    (tmp_path / "deck").write_text("f = {{x}}")
    study = write_study(tmp_path, COUNTED + "cat deck", "templates = ['deck']")
    assert simulate(study) == simulate(study)
    assert simulate(study, trial(x=0.25))["f"] == 0.25
    (tmp_path / "deck").write_text("f = -{{x}}")
    assert simulate(study)["f"] == -0.5
    assert words(tmp_path / "started") == ["0.5", "0.25", "0.5"]


def test_a_failure_is_adopted_from_a_killed_run_but_tried_again_if_it_was_handed_back(tmp_path):
    study = write_study(tmp_path, COUNTED + 'cat "$HERE/licence"')
    with run_token(tmp_path / "runs") as token:  # a killed run leaves its token
        with pytest.raises(TrialFailed):
            Runner(simulator_of(study), token)(trial())
        (tmp_path / "licence").write_text("f = 1")
        with pytest.raises(TrialFailed):
            simulate(study)
    assert simulate(study)["f"] == 1
    assert len(words(tmp_path / "started")) == 2


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_simulation_whose_supervisor_is_ended_starts_afresh(tmp_path, number):
    script = '[ -e "$HERE/pids" ] && echo f = 2 && exit; echo f = 1; echo $PPID $$ > "$HERE/pids"; exec sleep 60'
    with ThreadPoolExecutor() as threads:
        future = threads.submit(simulate, write_study(tmp_path, script))
        wait_until(lambda: words(tmp_path / "pids"))
        supervisor, simulator = words(tmp_path / "pids")
        os.kill(int(supervisor), number)
        assert future.result()["f"] == 2
    assert not is_alive(simulator)
