"""One run of the simulator: a folder of its own, and the records by which any process can take it over."""

import json
from pathlib import Path
from typing import Any, Self

from ude3_client._records import Trial
from ude3_client._simulator.sites.supervisor import ENDING, RECORDS, REQUEST, write_record

_VERDICT = RECORDS / "verdict.json"
_UNREADABLE = RECORDS / "unreadable.json"


class Attempt:
    """Its folder is named TRIAL-COUNT, as in `17-1`. That of `--check` is named `check`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @classmethod
    def all_in(cls, session_folder: Path) -> list[Self]:
        return [cls(folder) for folder in sorted(session_folder.glob("[0-9]*-[0-9]*"))]

    @property
    def trial_id(self) -> int | None:
        number = self.folder.name.partition("-")[0]
        return int(number) if number.isdecimal() else None

    def order(self, **request: object) -> None:
        """Record what is to be run. From here on, another run may take the attempt over."""
        (self.folder / RECORDS).mkdir(exist_ok=True)
        write_record(self.folder / REQUEST, request)

    @property
    def request(self) -> dict[str, Any]:
        """`command`, `timeout_seconds`, and what `Simulator` needs to recognise the attempt. Empty until ordered."""
        return self.record(REQUEST)

    @property
    def trial(self) -> Trial | None:
        """As it was handed out. Version 0.1 did not record it."""
        fields = self.request.get("trial")
        return Trial(**fields | {"needs": tuple(fields["needs"])}) if fields else None

    def end(self, failure: str | None, *, is_mistake: bool = False) -> None:
        """Record that the simulator came to an end. A mistake is a failure that any other design would share."""
        write_record(self.folder / ENDING, {"failure": failure, "is_mistake": is_mistake})

    @property
    def has_ended(self) -> bool:
        """Whether the simulator came to an end of its own, or to its timeout, and was not interrupted."""
        return bool(self.record(ENDING))

    @property
    def failure(self) -> str | None:
        return self.record(ENDING).get("failure")

    @property
    def is_mistake(self) -> bool:
        return self.record(ENDING).get("is_mistake", False) is True

    def mark_read(self, run: Path, *, succeeded: bool) -> None:
        write_record(self.folder / _VERDICT, {"run": str(run), "succeeded": succeeded})

    @property
    def has_succeeded(self) -> bool:
        return self.record(_VERDICT).get("succeeded", False) is True

    @property
    def failed_in_run(self) -> Path | None:
        """The token of the run that read this attempt as a failure, if any did."""
        verdict = self.record(_VERDICT)
        return Path(verdict["run"]) if verdict and not verdict["succeeded"] else None

    def mark_unreadable(self, rules: object) -> None:
        """Record the settings under which the outputs could not be read, so that they are not tried again."""
        write_record(self.folder / _UNREADABLE, {"rules": rules})

    def is_unreadable(self, rules: object) -> bool:
        return bool(self.record(_UNREADABLE).get("rules") == rules)

    def record(self, name: Path) -> dict[str, Any]:
        try:
            return dict(json.loads((self.folder / name).read_bytes()))
        except (FileNotFoundError, ValueError):  # a power cut can leave it empty
            return {}
