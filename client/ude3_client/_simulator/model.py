"""The model is all that turns a design into outputs: files, command and reading. Each result names its version."""

import hashlib
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ude3_client._simulator.inputs.folder import Inputs
from ude3_client._simulator.inputs.scripts import with_helpers
from ude3_client._simulator.sites.supervisor import write_record

_LITTER = re.compile(r"(^|/)(__pycache__|\.git|\.DS_Store|\.ipynb_checkpoints)(/|$)|~$|\.sw[op]$")


@dataclass(frozen=True)
class Model:
    """A digest of each file by its name, and the text of each setting by what to call it."""

    files: dict[str, str] = field(default_factory=dict)
    settings: dict[str, str] = field(default_factory=dict)

    @property
    def version(self) -> str:
        return hashlib.sha256(json.dumps(asdict(self), sort_keys=True).encode()).hexdigest()[:10]

    def changes_since(self, older: "Model") -> list[str]:
        """A setting that only one of them has, such as how a new output is read, changes no result."""
        files = [name for name in {**self.files, **older.files} if self.files.get(name) != older.files.get(name)]
        return files + [name for name, text in self.settings.items() if older.settings.get(name, text) != text]

    def with_settings(self, settings: Mapping[str, str]) -> "Model":
        return Model(self.files, {**self.settings, **settings})

    def save(self, session_folder: Path) -> str:
        """Keep what this version stands for beside the trials' folders, and return the version."""
        if not (path := _path(session_folder, self.version)).exists():
            path.parent.mkdir(exist_ok=True)
            write_record(path, asdict(self))
        return self.version

    @classmethod
    def load(cls, session_folder: Path, version: object) -> "Model | None":
        """None if the version was made elsewhere."""
        with suppress(OSError, ValueError, TypeError):
            if isinstance(version, str) and version.isalnum():
                return cls(**json.loads(_path(session_folder, version).read_bytes()))
        return None


class ModelFiles:
    """Looks at the files anew each time, but reads only those that have been touched."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self._digests: dict[Path, tuple[tuple[int, int, int], str]] = {}
        home = inputs.sources.home
        self._scripts = {
            str(path.relative_to(home)) if path.is_relative_to(home) else path.name: path
            for path in with_helpers(inputs.command.in_place.values())
        }

    def digests(self) -> dict[str, str]:
        """Templates count as they were when the run started, since it goes on filling those."""
        templates = {str(place): digest[:16] for place, digest in self._inputs.template_digests.items()}
        paths = self._scripts | {str(place): source for place, source in self._inputs.sources.walk()}
        return templates | {
            name: self._digest(path)
            for name, path in paths.items()
            if name not in templates and not _LITTER.search(name) and path.is_file()
        }

    def _digest(self, path: Path) -> str:
        status = path.stat()
        mark = (status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        if path not in self._digests or self._digests[path][0] != mark:
            with path.open("rb") as file:
                self._digests[path] = mark, hashlib.file_digest(file, "sha256").hexdigest()[:16]
        return self._digests[path][1]


def _path(session_folder: Path, version: str) -> Path:
    return session_folder / ".models" / f"{version}.json"
