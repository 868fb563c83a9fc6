"""What a trial's folder starts with, and the command that runs in it. All is checked before any trial."""

import hashlib
import json
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property, partial
from itertools import chain
from pathlib import Path

from ude3_client._errors import InvalidRequest
from ude3_client._simulator.inputs.command import Command
from ude3_client._simulator.inputs.designs import Designs, Params
from ude3_client._simulator.inputs.kinds import gives_reals
from ude3_client._simulator.inputs.scripts import goes_home, head_of, is_script
from ude3_client._simulator.inputs.sources import Sources
from ude3_client._simulator.inputs.template import FileTemplate, Fill, Placeholder, first_placeholder
from ude3_client._simulator.reading.files import PARAMS
from ude3_client._simulator.study import Study

MAX_TEMPLATE_BYTES = 256 << 20
_MOST_WARNINGS = 5
_PLAIN_WORD = re.compile(r"[\w.,:/@%+=-]+")


class Inputs:
    def __init__(self, study: Study, designs: Designs, is_output: Callable[[Path], bool]) -> None:
        settings = study.settings
        self._designs = designs
        self.sources = Sources(study, is_output)
        for name in sorted(settings.files, key=lambda name: len(self.sources.source_of(name).parts)):
            self.sources.add(name)  # folders first: a template within one takes its place there
        self.template_digests: dict[Path, str] = {}
        self._templates = dict(map(self._read_template, settings.templates))
        self.command = Command(settings.command, self.sources, designs.names, is_remote=study.scheduler is not None)
        is_real = cache(partial(gives_reals, designs=designs))
        for template in (*self._templates.values(), *self.command.arguments):
            template.mark_reals(is_real)
        self._refuse_labels_in_shell_code()
        self._refuse_labels_beyond_a_code_page()
        self._refuse_scripts_that_leave()

    @cached_property
    def placeholders(self) -> list[Placeholder]:
        """The first of each that differ in more than their place."""
        distinct: dict[object, Placeholder] = {}
        for each in chain(*(template.placeholders for template in self._templates.values()), self.command.placeholders):
            distinct.setdefault((each.name, each.format), each)
        return list(distinct.values())

    @cached_property
    def unplaced(self) -> list[str]:
        """The variables that no placeholder names, by themselves or by a property."""
        placed = {name for placeholder in self.placeholders for name in placeholder.names}
        middle = self._designs.middle()
        return [name for name in middle if placed.isdisjoint(self._designs.values({name: middle[name]}))]

    @property
    def left_out(self) -> list[str]:
        """The same, in a study that does not rely on `params.json` alone."""
        return self.unplaced if self.placeholders or self._templates else []

    def properties_used(self, designs: Designs) -> dict[str, str]:
        """Those that reach the simulator, each under a name such as `material.density of steel`."""
        placed = {name for placeholder in self.placeholders for name in placeholder.names}
        return {
            f"{name} of {label}": repr(float(value))
            for variable in designs.variables.values()
            for label, properties in (variable.properties or {}).items()
            for name, value in properties.items()
            if name in placed
        }

    def deck(self, params: Params) -> tuple[object, ...]:
        """Equal for two designs if the simulator cannot tell them apart. `ValueError` says what does not fit."""
        values = self._designs.values(params)
        unplaced = {*self.unplaced, *(name for name, value in params.items() if isinstance(value, str))}
        return *(each.fill(values) for each in self.placeholders), *(params[name] for name in sorted(unplaced))

    def forgotten_templates(self) -> Iterator[str]:
        """A warning for each of the first few files that hold a placeholder and are not templates."""
        copied = [(place, source) for place, source in self.sources.walk() if place not in self._templates]
        count = 0
        for place, source in (*copied, *self.command.in_place.items()):
            text = head_of(source) if source.is_file() else ""
            if found := first_placeholder(text, self._designs.names, formulas=not is_script(source)):
                yield f"{place}, line {found[0]}: {found[1]} will not be filled in. List that file under templates."
                if (count := count + 1) == _MOST_WARNINGS:
                    return

    def fill(self, params: Params, fill: Fill = Placeholder.fill) -> tuple[list[str], dict[Path, bytes]]:
        """The command, and each template by its place. `ValueError` says what does not fit."""
        values = self._designs.values(params)
        templates = {place: each.fill_bytes(values, fill) for place, each in self._templates.items()}
        return self.command.fill(values, fill), templates

    def lay_out(self, folder: Path, params: Params, templates: Mapping[Path, bytes]) -> None:
        self.sources.copy_to(folder, left_out=templates)
        for place, data in templates.items():
            (folder / place).write_bytes(data)
        (folder / PARAMS).write_text(json.dumps(params, indent=2) + "\n")

    def _read_template(self, name: str) -> tuple[Path, FileTemplate]:
        place, source = self.sources.add(name), self.sources.source_of(name)
        if not source.is_file() or source.stat().st_size > MAX_TEMPLATE_BYTES:
            raise InvalidRequest(
                f"the template {name} must be a file of at most {MAX_TEMPLATE_BYTES >> 20} MB; "
                "list folders and large files under files"
            )
        if not (data := source.read_bytes()):
            raise InvalidRequest(f"the template {name} is empty; save it again, or list it under files")
        self.template_digests[place] = hashlib.sha256(data).hexdigest()
        return place, FileTemplate(data, self._designs.names, name)

    def _labels(self, placeholder: Placeholder) -> list[str]:
        variable = self._designs.variables.get(placeholder.name)
        return list(map(str, variable.options)) if variable and variable.is_choice else []

    def _refuse_labels_beyond_a_code_page(self) -> None:
        for template in self._templates.values():
            for placeholder in template.placeholders:
                if beyond := [label for label in self._labels(placeholder) if not template.can_hold(label)]:
                    raise InvalidRequest(
                        f"{placeholder} cannot write the label {beyond[0]!r} in Windows-1252; save the file as UTF-8"
                    )

    def _refuse_labels_in_shell_code(self) -> None:
        for placeholder in self.command.seen_by_a_shell:
            for label in self._labels(placeholder):
                if not _PLAIN_WORD.fullmatch(label):
                    raise InvalidRequest(
                        f"{placeholder} would hand the label {label!r} to a shell as code; pass it as an argument, "
                        f"""as in ["sh", "-c", 'solver "$1"', "sh", "{{{{{placeholder.name}}}}}"]"""
                    )

    def _refuse_scripts_that_leave(self) -> None:
        for word, script in self.command.in_place.items():
            if self._templates and goes_home(script, self._templates):
                raise InvalidRequest(
                    f"{word} changes to its own folder, where the templates are not filled in; "
                    "list it under files, so that each trial runs its own copy"
                )
