"""`protocol = "dakota"`: the parameters file and the results file through which Dakota talks to an analysis driver."""

import re
import shlex
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from ude3_client._errors import InvalidRequest
from ude3_client._formats.text import open_text
from ude3_client._simulator.inputs.designs import Params
from ude3_client._simulator.inputs.template import suggestion
from ude3_client._simulator.reading import Findings, Reader, Reading
from ude3_client._simulator.reading.number import parse_number
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.study import Study

PARAMETERS, RESULTS = "params.in", "results.out"
_MOST_CHARACTERS = 8 << 20
_NUMERAL = re.compile(r"[-+]?(?:\.?[0-9]|\*\*|(?:nan|inf|infinity)(?:\(.*)?$)", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ed][-+]?[0-9]+)?", re.IGNORECASE)
_LABEL_WITH_DIGITS = re.compile(r"[0-9][-0-9.]*[a-z_%]", re.IGNORECASE)  # as in 1st_mode or 2.4GHz
_SETTINGS = {"responses": list, "components": list, "aprepro": bool}
_APREPRO_TAGS = {
    "variables": "DAKOTA_VARS",
    "functions": "DAKOTA_FNS",
    "derivative_variables": "DAKOTA_DER_VARS",
    "analysis_components": "DAKOTA_AN_COMPS",
    "eval_id": "DAKOTA_EVAL_ID",
    "metadata": "DAKOTA_METADATA",
}


class Dakota:
    """The responses come from the results file. Any output that the study declares is still read as it says."""

    def __init__(self, study: Study, reader: Reader, needed: Sequence[str]) -> None:
        table = _checked(study.settings.dakota)
        self._reader, self._home, self._driver = reader, study.path.parent, study.settings.command[0]
        self._responses: list[str] = table.get("responses") or [name for name in needed if name not in reader.names]
        self._components: list[str] = table.get("components", [])
        self._is_aprepro = table.get("aprepro", False) is True
        if unknown := [name for name in needed if name not in (*self._responses, *reader.names)]:
            raise InvalidRequest(
                f"simulator.dakota.responses lacks {unknown[0]!r}; {suggestion(unknown[0], self._responses)}"
            )
        self.rules = {name: f"response {number}" for number, name in enumerate(self._responses, 1)}

    def reads(self, path: str | PurePath) -> bool:
        return str(path) in (PARAMETERS, RESULTS) or self._reader.reads(path)

    def prepare(self, attempt: Attempt, params: Params, command: list[str]) -> list[str]:
        """Write the parameters file, and return the command with the surroundings that Dakota gives a driver."""
        text = "".join(self._line(value, tag) for value, tag in self._entries(params, attempt.trial_id or 1))
        (attempt.folder / PARAMETERS).write_text(text, encoding="utf-8")
        (attempt.folder / RESULTS).unlink(missing_ok=True)
        variables = f"DAKOTA_PARAMETERS_FILE={PARAMETERS} DAKOTA_RESULTS_FILE={RESULTS}"
        script = f'export PATH=.:{shlex.quote(str(self._home))}:"$PATH" {variables}; exec "$@"'
        return ["/bin/sh", "-c", script, "dakota", *command, PARAMETERS, RESULTS]

    def read(self, folder: Path, needed: Sequence[str], variables: Collection[str] = ()) -> Findings:
        declared = [name for name in needed if name in self._reader.names]
        others = self._reader.read(folder, declared, [*variables, *self._responses])
        if others.failure:
            return others
        try:
            responses = _responses_asked(folder) or self._responses
            readings = self._assign(_parse(folder / RESULTS, responses), responses)
        except ValueError as problem:
            return Findings({}, {}, f"{RESULTS} {problem}")
        readings = {name: replace(each, is_further=name not in needed) for name, each in readings.items()}
        readings |= {name: each for name, each in others.readings.items() if name in declared or name not in readings}
        absent = Reading(problem="it has no such label", file=RESULTS)
        readings = dict.fromkeys(needed, absent) | readings
        unread = [name for name in needed if readings[name].value is None]
        causes = (f"cannot read {name} from {readings[name].quoted_place}: {readings[name].problem}" for name in unread)
        values = {name: each.value for name, each in readings.items() if name not in unread}
        return Findings(readings, values, "; ".join(list(causes)[:3]))

    def _entries(self, params: Params, number: int) -> list[tuple[float | str, str]]:
        """Only values are asked for, and no derivatives. The trial's number stands for the evaluation's."""
        reals = [(index, name) for index, name in enumerate(params, 1) if isinstance(params[name], float)]
        driver = self._driver
        sections: dict[str, list[tuple[float | str, str]]] = {
            "variables": [(value, name) for name, value in params.items()],
            "functions": [(1, f"ASV_{count}:{name}") for count, name in enumerate(self._responses, 1)],
            "derivative_variables": [(index, f"DVV_{count}:{name}") for count, (index, name) in enumerate(reals, 1)],
            "analysis_components": [(text, f"AC_{count}:{driver}") for count, text in enumerate(self._components, 1)],
        }
        entries: list[tuple[float | str, str]] = []
        for heading, rows in sections.items():
            entries += [(len(rows), self._heading(heading)), *rows]
        return [*entries, (number, self._heading("eval_id")), (0, self._heading("metadata"))]

    def _heading(self, name: str) -> str:
        return _APREPRO_TAGS[name] if self._is_aprepro else name

    def _line(self, value: float | str, tag: str) -> str:
        text = str(value)
        if isinstance(value, float):  # Dakota's 16 digits, or 17 where those would change the value
            text = f"{value:.15e}" if float(f"{value:.15e}") == value else f"{value:.16e}"
        if self._is_aprepro:
            quoted = " " * 21 + f'"{text}"' if isinstance(value, str) else text
            return f"{'':20}{{ {tag:<15} = {quoted:>22} }}\n"
        return f"{'':20}{text:>23} {tag}\n"

    def _assign(self, found: list[tuple[str, Reading]], responses: list[str]) -> dict[str, Reading]:
        """By label if each response has its own. Otherwise by position, as in Dakota, unless a label disagrees."""
        labels = [label for label, _ in found if label]
        if set(responses) <= set(labels) and len(set(labels)) == len(labels):
            return {label: reading for label, reading in found if label}
        if len(found) != len(responses):
            raise ValueError(
                f"has {len(found)} values for the {len(responses)} responses {', '.join(responses)}; "
                "list all that the driver writes, in its order, as responses under [simulator.dakota]"
            )
        for name, (label, _) in zip(responses, found, strict=True):
            if label != name and label in (*responses, *self._responses):
                raise ValueError(f"has {label} where {name} should stand; mend responses under [simulator.dakota]")
        return {name: reading for name, (_, reading) in zip(responses, found, strict=True)}


def _checked(table: dict[str, Any]) -> dict[str, Any]:
    for key, value in table.items():
        if key not in _SETTINGS:
            raise InvalidRequest(f"[simulator.dakota] has no setting {key!r}; {suggestion(key, _SETTINGS)}")
        is_texts = not isinstance(value, list) or all(isinstance(each, str) and each.isprintable() for each in value)
        if not (isinstance(value, _SETTINGS[key]) and is_texts):
            expected = "true or false" if _SETTINGS[key] is bool else "a list of texts"
            raise InvalidRequest(f"simulator.dakota.{key} must be {expected}")
    return table


def _responses_asked(folder: Path) -> list[str]:
    """Those of the attempt's own parameters file, which a later study file may have changed."""
    if not (folder / PARAMETERS).is_file():
        return []
    with open_text(folder / PARAMETERS) as stream:
        return re.findall(r"^ +(?:1|\{) ASV_\d+:(.*?)(?: += +1 \})?$", stream.read(_MOST_CHARACTERS), re.MULTILINE)


def _parse(path: Path, responses: Collection[str]) -> list[tuple[str, Reading]]:
    """Each value with its label, if it has one. Gradients and Hessians, which stand in brackets, come last."""
    if not path.is_file():
        raise ValueError("was not written; the driver gets its name as its last argument")
    with open_text(path) as stream:
        text = stream.read(_MOST_CHARACTERS)
    if text.lstrip().lower().startswith("fail"):
        raise ValueError(f"says {text.strip().splitlines()[0][:160]}")
    found: list[tuple[str, Reading]] = []
    for number, line in enumerate(re.split(r"(?:^|\s)\[", text)[0].split("\n"), 1):
        for place, word in enumerate(line.split()):
            if found and not found[-1][0] and _is_label(word, responses, is_beside_value=place > 0):
                found[-1] = (word, found[-1][1])
            elif _NUMERAL.match(word):
                found.append(("", _reading(word, number, line)))
            else:
                raise ValueError(f"has {word[:40]!r} on line {number}, where a number should stand")
    return found


def _is_label(word: str, responses: Collection[str], *, is_beside_value: bool) -> bool:
    """To Dakota, whatever is no number is a label. Here a spoilt number, as 1,5 is, stays a value and is refused."""
    if not _NUMERAL.match(word):
        return True
    looks_like_one = is_beside_value and _LABEL_WITH_DIGITS.match(word)
    return bool(word in responses or looks_like_one) and not _NUMBER.fullmatch(word)


def _reading(word: str, line_number: int, line: str) -> Reading:
    place = Reading(line_number=line_number, line=line.strip()[:160], file=RESULTS)
    try:
        return replace(place, value=parse_number(word))
    except ValueError as doubt:
        return replace(place, problem=str(doubt))
