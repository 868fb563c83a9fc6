"""Fills `{{name}}`, `{{2 * name}}` and `{{name:format}}` in input files and arguments, and changes nothing else."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from unicodedata import normalize

from ude3_client._errors import InvalidRequest
from ude3_client._formats.formula import Formula, FormulaError, parse
from ude3_client._formats.text import detect_encoding, read_text
from ude3_client._simulator.inputs.numerals import LONGEST, Format

Values = Mapping[str, float | str]
_LITERAL_BRACES = '{{"{{"}}'
_TOKEN = re.compile(re.escape(_LITERAL_BRACES) + r"|\{\{(?!\{)(?P<body>[^{}\r\n]*)(?P<closed>\}\})?")
_EXPONENT = re.compile(r"[eEdD][+-]?[0-9]{1,3}(?![\w.])")
_OWN_POINT = re.compile(r"\.[0-9]*(?:[eEdD][+-]?[0-9]+)?(?![\w.])")
_BEFORE_EXPONENT = re.compile(r"[0-9.}][eEdD][+-]?\Z")
_WORD = re.compile(r"(?<![\w.])[^\W\d][\w.]*")
_FORMULA_DIGITS = 15  # so that 3 * 0.1 is written as 0.3


def suggestion(word: str, known: Collection[str]) -> str:
    """The cure for a misspelt name."""
    by_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_case, n=1)
    return f"did you mean {by_case[close[0]]!r}?" if close else f"choose from {', '.join(known)}"


@dataclass(frozen=True)
class Placeholder:
    """`name` is that of a variable or a property, or else the text of the `formula`."""

    name: str
    format: Format
    where: str
    formula: Formula | None = None
    gives_reals: bool = False  # a formula that does so even from integers

    def __str__(self) -> str:
        return f"{self.where}: {self.with_spec(self.format.spec)}"

    def with_spec(self, spec: str) -> str:
        return f"{{{{{self.name}{':' if spec else ''}{spec}}}}}"

    @property
    def names(self) -> tuple[str, ...]:
        return self.formula.names if self.formula else (self.name,)

    def value(self, values: Values) -> float | str:
        """A formula that is undefined gives NaN."""
        if self.formula is None:
            return values[self.name]
        number = self.formula.evaluate(values)
        is_of_integers = not self.gives_reals and all(isinstance(values[name], int) for name in self.names)
        if is_of_integers and float(number).is_integer():
            return int(number)
        return float(f"{number:.{_FORMULA_DIGITS}g}")

    def fill(self, values: Values) -> str:
        """`ValueError` says why the value does not fit."""
        value = self.value(values)
        if isinstance(value, float) and math.isnan(value):
            at = ", ".join(f"{name} = {values[name]}" for name in self.names)
            raise ValueError(f"{self} is undefined at {at}; rule such designs out with a known constraint")
        try:
            return self.format.write(value)
        except ValueError as misfit:
            raise ValueError(f"{self} {misfit}") from None

    def fill_as_python(self, values: Values) -> str:
        """As version 0.1 did, unless a simulator may have read only a part of that."""
        with suppress(ValueError):
            if len((text := format(self.value(values), self.format.spec)).strip()) <= LONGEST:
                return text
        return self.fill(values)


Fill = Callable[[Placeholder, Values], str]


class Template:
    """Text with placeholders, such as one argument of the command. `names` are the variables and properties."""

    def __init__(self, text: str, names: Collection[str], source: str) -> None:
        self._parts: list[str | Placeholder] = []
        copied = counted = 0
        line, has_lines = 1, re.search("[\r\n]", text)
        for token in _TOKEN.finditer(text):
            line += len(re.findall(r"\r\n?|\n", text[counted : token.start()]))
            counted = token.start()
            part = _parse(token, names, f"{source}, line {line}" if has_lines else source)
            self._parts += [text[copied : token.start()], part]
            copied = token.end()
        self._parts.append(text[copied:])

    @property
    def placeholders(self) -> list[Placeholder]:
        return [part for part in self._parts if isinstance(part, Placeholder)]

    def mark_reals(self, gives_reals: Callable[[Formula], bool]) -> None:
        for index, part in enumerate(self._parts):
            if isinstance(part, Placeholder) and part.formula:
                self._parts[index] = replace(part, gives_reals=gives_reals(part.formula))

    def fill(self, values: Values, fill: Fill = Placeholder.fill) -> str:
        return "".join(part if isinstance(part, str) else fill(part, values) for part in self._parts)


class FileTemplate(Template):
    """A template that keeps its file's encoding, byte-order mark and line endings."""

    def __init__(self, data: bytes, names: Collection[str], source: str) -> None:
        encoding = detect_encoding(data)
        self._codec = (encoding, "surrogateescape" if encoding == "utf-8" else "surrogatepass")
        try:
            text = data.decode(*self._codec)
        except UnicodeDecodeError as error:
            raise InvalidRequest(f"{source} is damaged {encoding} ({error.reason}); save it again") from None
        if encoding == "utf-8" and re.search("[\udc80-\udcff]", text):  # a label must be in the file's code page too
            self._codec = ("cp1252", "surrogateescape")
            text = data.decode(*self._codec)
        super().__init__(text, names, source)

    def fill_bytes(self, values: Values, fill: Fill = Placeholder.fill) -> bytes:
        return self.fill(values, fill).encode(*self._codec)

    def can_hold(self, label: str) -> bool:
        with suppress(UnicodeEncodeError):
            return bool(label.encode(*self._codec))
        return False


def first_placeholder(text: str, names: Collection[str], *, formulas: bool = True) -> tuple[int, str] | None:
    """The line and the text of the first placeholder for any of `names`."""
    for token in _TOKEN.finditer(text):
        name = _split(token["body"], names)[0] if token["closed"] else ""
        if name in names or (formulas and _is_formula(name, names)):
            return text.count("\n", 0, token.start()) + 1, token[0]
    return None


def _mentions(body: str, names: Collection[str]) -> bool:
    return body.partition(":")[0].strip() in names or any(word in names for word in _WORD.findall(body))


def _parse(token: re.Match[str], names: Collection[str], where: str) -> str | Placeholder:
    if token[0] == _LITERAL_BRACES:
        return "{{"
    body = read_text(token["body"].encode("utf-8", "surrogateescape"))  # a name may be in Windows-1252
    name, spec = _split(body, names)
    if not token["closed"]:
        if name in names or name.split(" ")[0] in names or _is_formula(name, names):
            raise InvalidRequest(f"{where}: {{{{{body[:40]} is not closed; end it with }}}}")
        return token[0]  # the input's own braces, as in {{x, y}, {z}}
    if name in names:
        return Placeholder(name, _format(spec, token), where)
    formula = _formula(name, names, f"{where}: {{{{{body[:40]}}}}}")
    return Placeholder(name, _format(spec, token), where, formula) if formula else token[0]


def _split(body: str, names: Collection[str]) -> tuple[str, str]:
    """The name or formula, and the format. A name may hold a colon."""
    text = body.strip()
    colons = [found.start() for found in re.finditer(r"`[^`]*`|:", text) if found[0] == ":"]
    cuts = [(text[:place].strip(), text[place + 1 :]) for place in (*colons, len(text))]
    name, spec = next((cut for cut in reversed(cuts) if cut[0] in names), cuts[0])
    if name not in names:  # an accent may be one character or two
        name = next((each for each in names if normalize("NFC", each) == normalize("NFC", name)), name)
    return name, spec


def _is_formula(text: str, names: Collection[str]) -> bool:
    with suppress(FormulaError):
        return bool((formula := parse(text)).names) and formula.unknown(names) is None
    return False


def _formula(text: str, names: Collection[str], shown: str) -> Formula | None:
    """None for the input's own braces, as in {{5}} or {{1, 2}}."""
    escape = f"(for two literal braces, write {_LITERAL_BRACES})"
    if _WORD.fullmatch(text):
        raise InvalidRequest(f"{shown} names no variable; {suggestion(text, names)} {escape}")
    try:
        formula = parse(text)
    except FormulaError as error:
        if _WORD.match(text) or _mentions(text, names):
            raise InvalidRequest(f"{shown}: {error} {escape}") from None
        return None
    if unknown := formula.unknown(names):
        raise InvalidRequest(f"{shown}: {unknown} {escape}")
    return formula if formula.names or formula.uses_pi else None


def _format(spec: str, token: re.Match[str]) -> Format:
    """What the template writes against the number counts towards its length, as in `-{{gap}}e-3`."""
    exponent = _EXPONENT.match(token.string, token.end())
    has_sign = token.string[token.start() - 1 : token.start()] in ("-", "+")
    is_exponent = _BEFORE_EXPONENT.search(token.string[max(token.start() - 3, 0) : token.start()])
    return Format(
        spec,
        LONGEST - has_sign - len(exponent[0] if exponent else ""),
        may_have_exponent=not exponent,
        needs_point=not (is_exponent or _OWN_POINT.match(token.string, token.end())),
    )
