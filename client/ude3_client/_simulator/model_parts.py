"""Finds what a study's model consists of: all that can change an output, and nothing that is only this machine's."""

import hashlib
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from ude3_client._simulator.inputs.designs import Designs
from ude3_client._simulator.inputs.folder import Inputs
from ude3_client._simulator.inputs.formats import writes_reals
from ude3_client._simulator.inputs.scripts import with_helpers
from ude3_client._simulator.model import Model
from ude3_client._simulator.study import Settings

_COMMAND = "the command"
_NEVER_RECORDED = re.compile(r"(^|/)(__pycache__|\.git|\.DS_Store|\.ipynb_checkpoints)(/|$)|~$|\.sw[op]$")
_LITTER = re.compile(
    r"(^|/)(\.svn|\.hg|\.idea|\.vscode|\.(pytest|mypy|ruff)_cache|Thumbs\.db|desktop\.ini|\.nfs[0-9a-f]+"
    r"|\._[^/]+|\.#[^/]+|#[^/]+#)(/|$)|:Zone\.Identifier$"
)


class ModelParts:
    """Looks at the files anew each time, but reads only those that have been touched.

    `is_output` says whether the simulator writes a place. A trial's copy of a folder loses such a file.
    """

    def __init__(self, settings: Settings, inputs: Inputs, is_output: Callable[[Path], bool]) -> None:
        self._settings, self._inputs, self._is_output = settings, inputs, is_output
        self._digests: dict[Path, tuple[tuple[int, int, int], str]] = {}
        home = inputs.sources.home
        self._scripts: dict[str, list[Path]] = {}  # those from elsewhere may share a name, as __init__.py does
        for path in with_helpers(inputs.command.in_place.values()):
            name = str(path.relative_to(home)) if path.is_relative_to(home) else path.name
            self._scripts.setdefault(name, []).append(path)
        self._command = repr(self._portable(settings.command))

    def model(self, designs: Designs) -> Model:
        """Without how its outputs are read. `designs` give the choices and their properties."""
        settings = {
            kind_setting(each.name): "as a real" if writes_reals(each, designs) else "as an integer"
            for each in self._inputs.placeholders
            if each.format.is_open_field and not designs.is_label(each.name)
        }
        for name, paths in self._scripts.items():
            if len(paths) > 1:
                settings[name] = " ".join(sorted(self._digest(path) for path in paths if path.is_file()))
        if self._settings.protocol:
            dakota = self._settings.dakota
            settings["Dakota's parameters file"] = repr((dakota.get("components", []), dakota.get("aprepro", False)))
        return self.comparable(self.unsifted(designs)).with_settings(settings)

    def unsifted(self, designs: Designs) -> Model:
        """The model as ude3 once recorded it: with litter, old outputs and this machine's paths."""
        return Model(self._files(), {_COMMAND: repr(self._settings.command)} | self._inputs.properties_used(designs))

    def comparable(self, model: Model) -> Model:
        """A record of any age, without what changes no output."""
        files = {
            name: digest
            for name, digest in model.files.items()
            if not (_LITTER.search(name) or self._is_output(Path(name))) or self._is_named(name)
        }
        is_the_command = model.settings.get(_COMMAND) == repr(self._settings.command)
        return Model(files, model.settings | ({_COMMAND: self._command} if is_the_command else {}))

    def _is_named(self, name: str) -> bool:
        return name in self._scripts or Path(name) in self._inputs.template_digests

    def _portable(self, command: Sequence[str]) -> list[str]:
        """Where the study lies is no part of the model, and nor is where its copied files come from."""
        sources = self._inputs.sources
        home = re.compile(rf"(?<![\w./~-]){re.escape(str(sources.home))}/")
        return [home.sub("./", self._inputs.command.locate_copy(word)) for word in command]

    def _files(self) -> dict[str, str]:
        """Templates count as they were when the run started, since it goes on filling those."""
        templates = {str(place): digest[:16] for place, digest in self._inputs.template_digests.items()}
        scripts = {name: paths[-1] for name, paths in self._scripts.items()}
        paths = scripts | {str(place): source for place, source in self._inputs.sources.walk()}
        return templates | {
            name: self._digest(path)
            for name, path in paths.items()
            if name not in templates and not _NEVER_RECORDED.search(name) and path.is_file()
        }

    def _digest(self, path: Path) -> str:
        status = path.stat()
        mark = (status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        if path not in self._digests or self._digests[path][0] != mark:
            with path.open("rb") as file:
                self._digests[path] = mark, hashlib.file_digest(file, "sha256").hexdigest()[:16]
        return self._digests[path][1]


def kind_setting(name: str) -> str:
    """In a field of a set width, 4 and 4.0 may be read as different numbers."""
    return f"how {name} is written"
