"""The model is all that turns a design into outputs: files, command and reading. Each result names its version."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ude3_client._simulator.sites.supervisor import write_record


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


def reading_setting(output: str) -> str:
    return f"how {output} is read"


def record_of(info: Mapping[str, object] | None) -> str | None:
    """The version that says exactly what made a result. Its `model` may be an earlier one that comes to the same."""
    version = (info or {}).get("model_record") or (info or {}).get("model")
    return version if isinstance(version, str) else None


def _path(session_folder: Path, version: str) -> Path:
    return session_folder / ".models" / f"{version}.json"
