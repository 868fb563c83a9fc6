"""The `run` command, as users start and stop it."""

import importlib.util
import json
import os
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from tests.simulator.studies import CLIENT, edit, final_status, run, words, write_files, write_study
from tests.support.parts import require
from tests.support.servers import UDE3, is_alive, wait_until

# From the third on, simulations wait for a file named after their process, or for `go`.
GATED = """
echo "$1" >> "$HERE/started"
if ! mkdir "$HERE/first" && ! mkdir "$HERE/second"; then
    echo $$ >> "$HERE/waiting"
    until [ -e "$HERE/go" ] || [ -e "$HERE/$$" ]; do sleep 0.05; done
fi
echo "f = $1"
"""


@contextmanager
def running(program, study, *options, waiting=2):
    command = [*program, "run", study, "--json", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as process:
        try:
            wait_until(lambda: len(words(study.parent / "waiting")) >= waiting or process.poll() is not None)
            yield process
        except BaseException:
            (study.parent / "go").touch()
            raise
        finally:
            process.kill()


def test_a_killed_run_resumes_repeats_nothing_and_ends_at_its_budget(tmp_path):
    study = write_study(tmp_path, GATED)
    with running(UDE3, study, "--workers=2"):
        second = run(UDE3, study)
        assert second.returncode == 2
        assert "join it with --url http://127.0.0.1:" in second.stderr
    ends_unwatched, is_still_running = words(tmp_path / "waiting")
    (tmp_path / ends_unwatched).touch()
    wait_until(lambda: not is_alive(ends_unwatched))

    with running(UDE3, study, "--workers=2", "--budget=8", waiting=3) as resumed:
        assert is_alive(is_still_running)
        (tmp_path / "go").touch()
        status = json.loads(resumed.communicate(timeout=60)[0])
    started = words(tmp_path / "started")
    assert (status["state"], status["evaluations"], status["failed"]) == ("finished", 8, 0)
    assert len(started) == len(set(started)) == 8
    assert status["best"]["objective"] == min(map(float, started))


@pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_an_interrupt_ends_the_simulators_and_costs_nothing(tmp_path, client, name, number, code):
    study = write_study(tmp_path, GATED, name=name)
    with running(CLIENT, study, "--workers=2", f"--url={client.url}") as process:
        os.killpg(process.pid, number)
        assert process.wait(60) == code
    assert not any(map(is_alive, words(tmp_path / "waiting")))
    status = client.session(name).status()
    assert (status["evaluations"], status["failed"], status["leased"]) == (2, 0, 0)

    (tmp_path / "go").touch()
    status = final_status(CLIENT, study, "--workers=2", f"--url={client.url}")
    assert (status["evaluations"], status["failed"]) == (6, 0)


def test_an_impatient_second_ctrl_c_still_lets_the_simulators_be_ended(tmp_path, server, name):
    script = 'trap \'echo $$ >> "$HERE/asked"\' TERM; echo $$ >> "$HERE/waiting"; while :; do sleep 0.05; done'
    command = [*CLIENT, "run", write_study(tmp_path, script, name=name), f"--url={server.url}"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        [simulator] = wait_until(lambda: words(tmp_path / "waiting"))
        process.send_signal(signal.SIGINT)
        wait_until((tmp_path / "asked").exists)
        process.send_signal(signal.SIGINT)
        errors = process.communicate(timeout=60)[1]
    assert (process.returncode, "Traceback" in errors, is_alive(simulator)) == (130, False, False)


def test_runs_in_two_places_share_one_study(tmp_path, client, name):
    here, there = tmp_path / "here", tmp_path / "there"
    here.mkdir(), there.mkdir()
    with running(CLIENT, write_study(here, GATED, name=name), f"--url={client.url}", waiting=1) as first:
        (there / "go").touch()
        with running(CLIENT, write_study(there, GATED, name=name), f"--url={client.url}", waiting=1) as second:
            wait_until(lambda: client.session(name).status()["evaluations"] == 5)
            (here / "go").touch()
            assert (first.wait(60), second.wait(60)) == (0, 0)
    assert len(words(here / "started")) == len(words(there / "started")) == 3


@pytest.mark.parametrize(("keep", "successes_kept"), [("best", 1), ("all", 5)])
def test_failed_trials_and_the_best_keep_their_folders(tmp_path, client, name, keep, successes_kept):
    script = 'mkdir "$HERE/once" && exit 1; echo "f = $1"'
    study = write_study(tmp_path, script, f"keep = '{keep}'\nfolder = 'scratch'", name=name)
    best = final_status(CLIENT, study, f"--url={client.url}")["best"]
    [failed] = client.session(name).trials(state="failed")
    folders = set(tmp_path.glob("scratch/study.runs/*/[0-9]*"))
    assert {Path(best["info"]["folder"]), Path(failed.error.rpartition("folder: ")[2])} <= folders
    assert len(folders) == 1 + successes_kept


def test_a_noisy_design_keeps_the_folders_of_all_its_results(command, tmp_path):
    script = 'echo "f = $(head -n 1 "$HERE/draws")"; sed -i.old 1d "$HERE/draws"'
    edit(write_study(tmp_path, script), "budget = 6", "budget = 1\nnoisy = true")
    write_files(tmp_path, {"draws": "1.0\n1.2\n0.8\n", "design.csv": "x\n0.5\n"})
    for _ in range(3):
        assert command("ude3 enqueue study.toml design.csv").err == ""
        best = command("ude3 run study.toml --json").status["best"]
    assert (best["id"], Path(best["info"]["folder"]).is_dir()) == (1, True)


def test_a_design_that_a_mended_model_overrules_keeps_both_folders_and_the_status_says_why(command, tmp_path):
    edit(write_study(tmp_path, 'echo "f = 1"'), "budget = 6", "budget = 1\nstarting_points = [[0.5]]")
    write_files(tmp_path, {"design.csv": "x\n0.5\n"})
    command("ude3 run study.toml")
    edit(tmp_path / "sim.sh", "f = 1", "f = 2")
    assert "repeats the design of trial 1" in command("ude3 enqueue study.toml design.csv").err
    said = command("ude3 run study.toml").out
    assert "Best: f = 2 " in said
    assert "trial 2 gave 2, from another version of the model" in said
    assert "ude3 extend study 4" in said
    assert len(list(tmp_path.glob("study.runs/*/[0-9]*"))) == 2
    command("ude3 report study.toml -o report.html")
    assert all(each in (tmp_path / "report.html").read_text() for each in ("judged by the worse", "2 at the start"))
    (tmp_path / "all.csv").write_text(exported := command("ude3 export study.toml").out)
    assert "worse result in trial 2" in exported.splitlines()[1]
    receipt = command("ude3 import study.toml all.csv --json").status
    assert (receipt["imported"], receipt["duplicates"], receipt["ignored_columns"]) == (0, 2, [])


def test_a_broken_machine_stops_and_spares_the_budget(tmp_path, client, name):
    study = write_study(tmp_path, "echo no licence; exit 1", name=name)
    done = run(CLIENT, study, f"--url={client.url}", "--max-consecutive-failures=2")
    assert done.returncode == 5
    assert "no licence" in done.stderr
    assert client.session(name).status()["evaluations"] == 2


@pytest.mark.parametrize("command", ["['echo', '{{y}}']", "['no-such-solver']"])
def test_a_mistake_is_refused_in_one_line_before_a_session_exists(tmp_path, http, server, name, command):
    done = run(CLIENT, write_study(tmp_path, "", command=command, name=name), f"--url={server.url}")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert http.get(f"/sessions/{name}").status_code == 404


def test_a_killed_run_costs_no_attempt_and_a_revision_after_it_loses_no_simulation(tmp_path, client, name):
    study = write_study(tmp_path, GATED, name=name)
    edit(study, "seed = 1", "seed = 1\nmax_attempts = 1\nlease_seconds = 1")
    with running(CLIENT, study, "--workers=2", f"--url={client.url}"):
        pass
    wait_until(lambda: not client.session(name).status()["leased"])
    ends_unwatched, _ = words(tmp_path / "waiting")
    (tmp_path / ends_unwatched).touch()
    wait_until(lambda: not is_alive(ends_unwatched))

    edit(study, "x = [0, 1]", "x = [2, 3]")
    with running(CLIENT, study, "--workers=2", "--revise", f"--url={client.url}", waiting=3) as resumed:
        (tmp_path / "go").touch()
        status = json.loads(resumed.communicate(timeout=60)[0])
    assert status["failed"] == 0
    told = [trial["x"] for trial in client.session(name).trials(state="done")]
    assert sorted(told) == sorted(map(float, words(tmp_path / "started")))


def test_the_client_alone_asks_for_a_server(tmp_path):
    done = run(CLIENT, write_study(tmp_path, ""))
    assert done.returncode == 2
    assert "give --url" in done.stderr


def test_check_shows_what_was_read_from_where_and_stores_nothing(tmp_path):
    done = run(UDE3, write_study(tmp_path, 'echo solving; echo "F: $1 kg"'), "--check")
    assert done.returncode == 0
    assert done.stdout.splitlines()[-1].split() == ["f", "0.5", "stdout.log:2", "F:", "0.5", "kg"]
    assert not list(tmp_path.glob("*.db*"))


def test_check_fails_on_output_that_cannot_be_read(tmp_path, server):
    done = run(CLIENT, write_study(tmp_path, "echo f = 1,5"), "--check", "--json", f"--url={server.url}")
    assert done.returncode == 1
    assert "comma" in json.loads(done.stdout)["outputs"]["f"]["problem"]


def test_dask_fills_every_slot_and_a_lost_worker_repeats_nothing(tmp_path, client, name):
    require(importlib.util.find_spec("distributed"), "pip install 'dask[distributed]'")
    from distributed import LocalCluster

    study = write_study(tmp_path, GATED, name=name)
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address="127.0.0.1:0") as cluster,
        running(CLIENT, study, f"--url={client.url}", f"--dask={cluster.scheduler_address}") as process,
    ):
        worker = psutil.Process(int(words(tmp_path / "waiting")[0])).parent().parent()
        assert worker.pid in [nanny.pid for nanny in cluster.workers.values()]
        worker.kill()
        (tmp_path / "go").touch()
        status = json.loads(process.communicate(timeout=60)[0])
    assert (status["evaluations"], status["failed"]) == (6, 0)
    assert len(words(tmp_path / "started")) == 6
