"""What a trial's folder starts with, and the command that runs in it. All is checked before any trial."""

import os
import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from ude3_client._errors import InvalidRequest
from ude3_client._formats.text import BYTE_ORDER_MARK, detect_encoding, open_text
from ude3_client._simulator.study import Study
from ude3_client._simulator.supervisor import RECORDS, STDERR, STDOUT
from ude3_client._simulator.template import FileTemplate, Placeholder, Template

PARAMS = "params.json"
MAX_TEMPLATE_BYTES = 256 << 20
_RESERVED = (Path(PARAMS), Path(STDOUT), Path(STDERR), RECORDS)
_SHELL_OPERATOR = re.compile(r"<|[12&]?>>?|2>&1|\|\|?|&&?")
_SCRIPT_SUFFIXES = {".py", ".sh", ".bash", ".jl", ".r", ".m", ".pl", ".rb", ".js", ".tcl", ".jar"}


class Inputs:
    def __init__(self, study: Study, variables: Sequence[str]) -> None:
        settings = study.settings
        self._home = study.path.parent
        self._runs = study.runs
        self._variables = variables
        self._sources: dict[Path, Path] = {}  # by their place in a trial's folder
        self.output = _inner_path(settings.output or STDOUT)
        self._templates = {self._add(name): self._read_template(name) for name in settings.templates}
        for name in settings.files:
            self._add(name)
        program, *arguments = settings.command
        self._program = self._locate_program(program)
        self._arguments = [Template(self._locate_argument(word), variables, "command") for word in arguments]

    @property
    def placeholders(self) -> list[Placeholder]:
        templates = (*self._templates.values(), *self._arguments)
        return [placeholder for template in templates for placeholder in template.placeholders]

    @property
    def left_out(self) -> list[str]:
        """The variables that no placeholder names, in a study that does not rely on `params.json` alone."""
        placed = {placeholder.name for placeholder in self.placeholders}
        return [name for name in self._variables if name not in placed] if placed or self._templates else []

    def command(self, params: Mapping[str, float]) -> list[str]:
        return [self._program, *(argument.fill(params) for argument in self._arguments)]

    def filled_templates(self, params: Mapping[str, float]) -> dict[Path, bytes]:
        return {place: template.fill_bytes(params) for place, template in self._templates.items()}

    def lay_out(self, folder: Path, filled_templates: Mapping[Path, bytes]) -> None:
        for place, source in self._sources.items():
            (folder / place).parent.mkdir(parents=True, exist_ok=True)
            if source.is_dir():
                shutil.copytree(source, folder / place, dirs_exist_ok=True)
            elif place not in filled_templates:
                shutil.copy(source, folder / place)
        for place, data in filled_templates.items():
            (folder / place).unlink(missing_ok=True)  # its copy in a folder of `files` may be read-only
            (folder / place).write_bytes(data)
            shutil.copymode(self._sources[place], folder / place)
        (folder / self.output).parent.mkdir(parents=True, exist_ok=True)
        (folder / self.output).unlink(missing_ok=True)  # a copied folder may hold an old one

    def _add(self, name: str) -> Path:
        """Have a file copied, and return its place: the same as beside the study, or else its bare name."""
        source = Path(os.path.normpath(self._home / Path(name).expanduser()))
        home = Path(os.path.normpath(self._home))
        place = source.relative_to(home) if source.is_relative_to(home) else Path(source.name)
        if not os.access(source, os.R_OK):
            cure = "write / between folders" if "\\" in name else "paths are relative to the study file"
            raise InvalidRequest(f"{name} is missing or unreadable at {source}; {cure}")
        if self._runs.resolve().is_relative_to(source.resolve()):
            raise InvalidRequest(f"{name} holds the trials' own folders; list the files in it instead")
        if place == self.output:
            raise InvalidRequest(f"{name} is both an input and the output; have the results written elsewhere")
        if place in _RESERVED or place in self._sources:
            raise InvalidRequest(f"a trial's folder would hold {place} twice; list it once, or rename it")
        self._sources[place] = source
        return place

    def _read_template(self, name: str) -> FileTemplate:
        source = self._home / Path(name).expanduser()
        if not source.is_file() or source.stat().st_size > MAX_TEMPLATE_BYTES:
            raise InvalidRequest(
                f"the template {name} must be a file of at most {MAX_TEMPLATE_BYTES >> 20} MB; "
                "list folders and large files under files"
            )
        if source.stat().st_size == 0:
            raise InvalidRequest(f"the template {name} is empty; save it again, or list it under files")
        return FileTemplate(source.read_bytes(), self._variables, name)

    def _is_copied(self, word: str) -> bool:
        return any(Path(word).is_relative_to(place) for place in self._sources)

    def _locate_program(self, word: str) -> str:
        beside = self._home / os.path.expanduser(word)  # noqa: PTH111 - Path's raises for an unknown ~user
        if self._is_copied(word) and (source := self._sources.get(Path(word), beside)).is_file():
            _check_program(source, word)
            return f"./{Path(word)}"
        if "/" not in word and (on_path := shutil.which(word)):
            return str(Path(on_path).absolute())
        if os.path.isfile(beside):  # noqa: PTH113 - Path's raises for a long name
            _check_program(beside, word)
            return str(beside)
        cure = "give each word of the command its own quotes" if " " in word else "install it or give its path"
        raise InvalidRequest(f"the program {word!r} is neither on the PATH nor beside the study file; {cure}")

    def _locate_argument(self, word: str) -> str:
        """Make a file that is named as from beside the study reachable from a trial's folder."""
        if _SHELL_OPERATOR.fullmatch(word):
            raise InvalidRequest(
                f'the command holds {word!r}, but no shell runs it; write it as ["sh", "-c", "solver < model.inp"]'
            )
        path, beside = Path(os.path.normpath(word)), self._home / word
        if path.is_absolute() or self._is_copied(str(path)) or path in (self.output, *_RESERVED):
            return word
        is_file = os.path.isfile(beside)  # noqa: PTH113 - Path's raises for a long word
        if is_file:
            self._refuse_forgotten_template(beside, word)
        if path.parts[:1] == ("..",) or (is_file and path.suffix.lower() in _SCRIPT_SUFFIXES):
            return str(beside)  # a script stays with the modules that it imports
        if is_file:
            self._add(word)
        return word

    def _refuse_forgotten_template(self, source: Path, word: str) -> None:
        with open_text(source) as stream:
            names = re.findall(r"\{\{\s*([^{}:]*?)\s*(?::[^{}]*)?\}\}", stream.read(1 << 20))
        if set(names) & set(self._variables):
            raise InvalidRequest(
                f"{word} has placeholders; list it under templates (or under files, to leave them as they are)"
            )


def _inner_path(output: str) -> Path:
    path = Path(os.path.normpath(output))
    if path.is_absolute() or path.parts[:1] in ((), ("..",)) or path == Path(PARAMS) or "{{" in output:
        raise InvalidRequest(
            f"simulator.output is {output!r}; give the fixed name of a file that the simulator writes "
            "in the folder where it is started"
        )
    return path


def _check_program(path: Path, word: str) -> None:
    with path.open("rb") as file:
        head = file.read(512)
    first_line = head.partition(b"\n")[0]
    interpreter = first_line[2:].split()[:1]
    if not os.access(path, os.X_OK):
        problem = f"is not executable; run chmod +x {word}"
    elif detect_encoding(head) != "utf-8" or head.startswith(BYTE_ORDER_MARK.encode()):
        problem = "has a byte-order mark or is in UTF-16; save it as plain UTF-8"
    elif b"\0" in head:
        return  # a compiled program
    elif not first_line.startswith(b"#!") or not interpreter:
        problem = "has no #! line; begin it with one, such as #!/bin/sh"
    elif b"\r" in first_line:
        problem = "has Windows line endings, which break its #! line; save it with LF endings"
    elif not os.access(interpreter[0], os.X_OK):
        problem = f"asks for {os.fsdecode(interpreter[0])}, which is not installed; mend its #! line"
    else:
        return
    raise InvalidRequest(f"the program {word} {problem}")
