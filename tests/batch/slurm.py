"""A real Slurm with one node, in a network namespace of its own. It reaches nothing outside, not even our servers."""

import os
import shlex
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.servers import wait_until

_PATH = f"{os.environ['PATH']}:/usr/sbin:/sbin"
_PROGRAMS = ("slurmctld", "slurmd", "sbatch", "munged", "mungekey", "ip", "unshare", "nsenter", "setpriv")
_SETTINGS = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket={home}/munge.sock
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
KillWait=10
Prolog={home}/prolog
PreemptType=preempt/partition_prio
PreemptMode=CANCEL
MessageTimeout=4
ReturnToService=2
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1,bf_interval=1
NodeName=n1 NodeAddr=127.0.0.1 CPUs=16 RealMemory=64000
PartitionName=compute Nodes=n1 Default=YES
PartitionName=short Nodes=n1 MaxTime=1
PartitionName=spare Nodes=n1 PriorityTier=0 GraceTime=30
"""


def can_run_slurm():
    has_programs = all(shutil.which(program, path=_PATH) for program in _PROGRAMS)
    return has_programs and os.geteuid() == 0 and subprocess.run(["unshare", "-n", "true"]).returncode == 0


class Slurm:
    """`environment` lets a process outside the namespace use sbatch, squeue and scancel, and logs each call."""

    def __enter__(self):
        self.home = Path(tempfile.mkdtemp(prefix="slurm"))  # a short path, for munge's socket
        self.home.chmod(0o755)
        self._daemons = {}
        try:
            self._start_all()
        except BaseException:
            self._stop_all()
            raise
        return self

    def __exit__(self, *_):
        try:
            self.clear()
        finally:
            self._stop_all()

    def __call__(self, *command):
        """What one of Slurm's commands prints."""
        return subprocess.run([*self.inside, *command], env=self.native, capture_output=True, text=True).stdout

    @contextmanager
    def beside(self, command, **options):
        """A process that the jobs can reach, while the block runs."""
        with subprocess.Popen([*self.inside, *command], stdout=subprocess.DEVNULL, **options) as process:
            try:
                yield
            finally:
                process.kill()

    def jobs(self, states="PENDING,RUNNING"):
        """The ids of the jobs in these states."""
        return self("squeue", "-h", "-o", "%i", "-t", states).split()

    def calls(self, program):
        return (self.home / "calls").read_text().split().count(program)

    def clear(self):
        if "slurmctld" not in self._daemons:
            self.start_controller()
        self("scancel", "--me")
        self("scontrol", "update", "NodeName=n1", "State=RESUME")
        wait_until(lambda: not self.jobs("PENDING,RUNNING,COMPLETING"))
        (self.home / "calls").write_text("")

    def stop_controller(self):
        self._stop("slurmctld")

    def start_controller(self):
        self._start("slurmctld", "-D")
        wait_until(lambda: "UP" in self("scontrol", "ping"))

    def _start_all(self):
        home = self.home
        for folder in ("state", "spool", "bin"):
            (home / folder).mkdir()
        (home / "slurm.conf").write_text(_SETTINGS.format(home=home))
        (home / "prolog").write_text(f"#!/bin/sh\n! /bin/rm {home}/unwell\n")  # that file makes it fail once
        (home / "prolog").chmod(0o755)
        outer = {name: value for name, value in os.environ.items() if not name.startswith(("SLURM", "SBATCH"))}
        self.native = outer | {"PATH": _PATH, "SLURM_CONF": str(home / "slurm.conf")}
        self.environment = self.native | {"PATH": f"{home / 'bin'}:{_PATH}"}

        # Without a second address, getaddrinfo finds no network.
        network = "ip link set lo up && ip addr add 127.0.0.2/8 dev lo && echo up && exec cat"
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        holder = self._daemons["network"] = subprocess.Popen(
            ["unshare", "-n", "sh", "-c", network], env=self.native, **pipes
        )
        assert holder.stdout.readline() == b"up\n"
        self.inside = ["nsenter", f"--net=/proc/{holder.pid}/ns/net"]
        for program in ("sbatch", "squeue", "scancel"):
            real = shlex.join([*self.inside, shutil.which(program, path=_PATH)])
            (home / "bin" / program).write_text(f'#!/bin/sh\necho {program} >> {home}/calls\nexec {real} "$@"\n')
            (home / "bin" / program).chmod(0o755)
        (home / "calls").touch()

        subprocess.run(["mungekey", "-c", "-k", home / "munge.key"], env=self.native, check=True)
        files = {"key-file": "key", "socket": "sock", "pid-file": "pid", "seed-file": "seed"}
        self._start("munged", "-F", *(f"--{option}={home}/munge.{suffix}" for option, suffix in files.items()))
        wait_until((home / "munge.sock").exists)
        self.start_controller()
        self._start("slurmd", "-D", "-N", "n1")
        wait_until(lambda: self("sinfo", "-h", "-p", "compute", "-o", "%t").strip() == "idle")

    def _start(self, *command):
        with (self.home / f"{command[0]}.log").open("ab") as log:
            tied = ["setpriv", "--pdeathsig", "TERM", *command]  # so that it ends with a test run that is killed
            self._daemons[command[0]] = subprocess.Popen([*self.inside, *tied], env=self.native, stdout=log, stderr=log)

    def _stop(self, name):
        daemon = self._daemons.pop(name)
        daemon.terminate()
        daemon.communicate()

    def _stop_all(self):
        for name in reversed(list(self._daemons)):
            self._stop(name)
        shutil.rmtree(self.home)
