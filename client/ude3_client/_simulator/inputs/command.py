"""The command of a study, with each file that it names made reachable from a trial's folder."""

import os
import re
import shutil
from collections.abc import Collection, Sequence
from pathlib import Path

from ude3_client._errors import InvalidRequest
from ude3_client._formats.text import BYTE_ORDER_MARK, detect_encoding
from ude3_client._simulator.inputs.scripts import head_of, is_script
from ude3_client._simulator.inputs.sources import Sources
from ude3_client._simulator.inputs.template import Fill, Placeholder, Template, Values, first_placeholder

_SHELL_OPERATOR = re.compile(r"<|[12&]?>>?|2>&1|\|\|?|&&?")
_SHELLS = {"sh", "bash", "dash", "ksh", "zsh", "csh", "tcsh"}
_OPTION = re.compile(r"-{0,2}[\w.-]+=")  # as in --input=deck.in


class Command:
    """`is_remote` says that it runs on machines which may have programs that this one lacks."""

    def __init__(self, words: Sequence[str], sources: Sources, names: Collection[str], *, is_remote: bool) -> None:
        self._sources, self._names = sources, names
        self.in_place: dict[str, Path] = {}  # the programs and scripts that run from where they are
        program, *arguments = words
        self.arguments = [Template(self._locate_argument(word), names, "command") for word in arguments]
        self._program = self._locate_program(program, is_remote)
        self._shell_scripts = [
            argument
            for index, argument in enumerate(self.arguments)
            if re.fullmatch("-[a-z]*c", words[index]) and _SHELLS & {Path(word).name for word in words[:index]}
        ]

    @property
    def placeholders(self) -> list[Placeholder]:
        return [placeholder for argument in self.arguments for placeholder in argument.placeholders]

    @property
    def seen_by_a_shell(self) -> list[Placeholder]:
        return [placeholder for argument in self._shell_scripts for placeholder in argument.placeholders]

    def fill(self, values: Values, fill: Fill) -> list[str]:
        return [self._program, *(argument.fill(values, fill) for argument in self.arguments)]

    def _locate_program(self, word: str, is_remote: bool) -> str:
        if "/" not in word and not self._sources.place_of(word) and (on_path := shutil.which(word)):
            return word if is_remote else str(Path(on_path).absolute())
        source = self._sources.source_of(word)
        if os.path.isfile(source):  # noqa: PTH113 - Path's raises for a long name
            _check_program(source, word)
            if place := self._sources.place_of(word):
                return f"./{place}"
            self.in_place[word] = source
            return str(source)
        if on_path := shutil.which(word):
            return str(Path(on_path).absolute())
        if is_remote and " " not in word and not word.startswith("."):
            return word
        cure = "give each word of the command its own quotes" if " " in word else "install it or give its path"
        raise InvalidRequest(f"the program {word!r} is neither on the PATH nor beside the study file; {cure}")

    def _locate_argument(self, word: str) -> str:
        if _SHELL_OPERATOR.fullmatch(word):
            raise InvalidRequest(
                f'the command holds {word!r}, but no shell runs it; write it as ["sh", "-c", "solver < model.inp"]'
            )
        if option := _OPTION.match(word):
            return option[0] + self.locate_copy(word[option.end() :])
        path, source = Path(os.path.normpath(word)), self._sources.source_of(word)
        if self._sources.place_of(word) or self._sources.is_written(path):
            return self.locate_copy(word)
        is_file = os.path.isfile(source)  # noqa: PTH113 - Path's raises for a long word
        if is_file and not path.is_absolute():
            self._refuse_forgotten_template(source, word)
        if not (path.is_absolute() or path.parts[:1] == ("..",) or (is_file and is_script(path))):
            if is_file:
                self._sources.add(word)
            return self.locate_copy(word)
        if is_file and is_script(path):  # it stays with the modules that it imports
            self.in_place[word] = source
        return word if path.is_absolute() else str(self._sources.home / word)

    def locate_copy(self, text: str) -> str:
        """Lead to a trial's own copy what names the original of a file from elsewhere, such as ../case/mesh."""
        for name, place in self._sources.from_elsewhere.items():
            text = re.sub(rf"(?<![\w./~-]){re.escape(name)}(?![\w.-])", f"./{place}".replace("\\", r"\\"), text)
        return text

    def _refuse_forgotten_template(self, source: Path, word: str) -> None:
        if first_placeholder(head_of(source), self._names, formulas=not is_script(source)):
            raise InvalidRequest(
                f"{word} has placeholders; list it under templates (or under files, to leave them as they are)"
            )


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
