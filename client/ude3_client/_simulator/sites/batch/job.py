"""What an attempt's folder knows about its batch job. Any later run can go on from there."""

import secrets
from contextlib import suppress
from typing import NamedTuple

from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.batch.script import EXIT, JOB_LOG, STARTED
from ude3_client._simulator.sites.supervisor import RECORDS, write_record

JOB, SUBMISSION = RECORDS / "job.json", RECORDS / "submission.log"
_TAIL_BYTES = 4096


class Exit(NamedTuple):
    """The script's own record. `how` is an exit code, "signalled", "absent" or "idle"."""

    how: str
    seconds: int


class Job:
    """Its name is unique, so that it can be found even if its id was never saved."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt, self.folder = attempt, attempt.folder
        record = attempt.record(JOB)
        self.name: str = record.get("name") or f"ude3-{attempt.trial_id or 'check'}-{secrets.token_hex(4)}"
        self.id: str | None = record.get("id")
        # Where it was sent: empty for this machine's own cluster, and None if the record does not say.
        self.cluster: str | None = record.get("cluster")
        self.is_lost: bool = record.get("is_lost", False)
        self.run: str | None = record.get("run")  # the lock file of the run that follows it
        self.exists = bool(record)
        self.is_sought = False  # it may have been submitted, though no id came back
        self.was_listed = False  # by a query of this run

    def __str__(self) -> str:
        return f"job {self.id or self.name}"

    def save(self) -> None:
        (self.folder / RECORDS).mkdir(exist_ok=True)
        fields = ("name", "id", "cluster", "is_lost", "run")
        write_record(self.folder / JOB, {name: getattr(self, name) for name in fields})

    @property
    def is_open(self) -> bool:
        """Whether it may be queued or running, or have ended without any run having looked."""
        return self.exists and not self.is_lost and not self.attempt.has_ended

    @property
    def has_started(self) -> bool:
        return STARTED.name in self._records()

    @property
    def exit(self) -> Exit | None:
        if EXIT.name in self._records():
            with suppress(FileNotFoundError, ValueError):
                how, seconds = (self.folder / EXIT).read_text().split()
                return Exit(how, int(seconds))
        return None

    @property
    def log(self) -> str:
        """The end of what the scheduler itself wrote during the job."""
        try:
            with (self.folder / JOB_LOG).open("rb") as log:
                log.seek(max(log.seek(0, 2) - _TAIL_BYTES, 0))
                return log.read().decode(errors="replace")
        except OSError:
            return ""

    def _records(self) -> set[str]:
        """By listing the folder, since NFS remembers for up to a minute that a name was not there."""
        try:
            return {path.name for path in (self.folder / RECORDS).iterdir()}
        except FileNotFoundError:
            return set()
