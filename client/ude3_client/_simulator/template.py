"""Fills `{{name}}` and `{{name:format}}` in input files and arguments, and changes nothing else."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from unicodedata import normalize

from ude3_client._errors import InvalidRequest
from ude3_client._formats.text import detect_encoding, read_text

_LITERAL_BRACES = '{{"{{"}}'
_TOKEN = re.compile(re.escape(_LITERAL_BRACES) + r"|\{\{(?!\{)(?P<body>[^{}\r\n]*)(?P<closed>\}\})?")
_WIDTH = re.compile(r"(?:.?[<>=^])?[-+ ]?z?#?0?([0-9]*)")
_MAX_WIDTH = 1000


def suggestion(word: str, known: Collection[str]) -> str:
    """The cure for a misspelt name."""
    by_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_case, n=1)
    return f"did you mean {by_case[close[0]]!r}?" if close else f"choose from {', '.join(known)}"


@dataclass(frozen=True)
class Placeholder:
    name: str
    spec: str
    where: str

    def __str__(self) -> str:
        return f"{self.where}: {{{{{self.name}{':' if self.spec else ''}{self.spec}}}}}"

    def fill(self, value: float) -> str:
        """Format `value`. `ValueError` says why it does not fit."""
        width = int(_WIDTH.match(self.spec)[1] or 0)  # type: ignore[index]  # it matches any text
        if width > _MAX_WIDTH:
            raise ValueError(f"{self} is wider than {_MAX_WIDTH} columns")
        try:
            text = format(int(value) if self.spec.endswith("d") and value == int(value) else value, self.spec)
        except (ValueError, OverflowError):
            raise ValueError(f"{self} cannot format {value!r}; use a format such as 10.4f or 12.5e") from None
        if width and len(text) > width:
            raise ValueError(
                f"{self} would write {text}, which is wider than its {width} columns; "
                "widen the format or give it fewer digits"
            )
        return text


class Template:
    """Text with placeholders, such as one argument of the command."""

    def __init__(self, text: str, variables: Collection[str], source: str) -> None:
        self._parts: list[str | Placeholder] = []
        copied = counted = 0
        line = 1
        for token in _TOKEN.finditer(text):
            line += len(re.findall(r"\r\n?|\n", text[counted : token.start()]))
            counted = token.start()
            part = _parse(token, variables, f"{source}, line {line}" if re.search("[\r\n]", text) else source)
            self._parts += [text[copied : token.start()], part]
            copied = token.end()
        self._parts.append(text[copied:])

    @property
    def placeholders(self) -> list[Placeholder]:
        return [part for part in self._parts if isinstance(part, Placeholder)]

    def fill(self, params: Mapping[str, float]) -> str:
        return "".join(part if isinstance(part, str) else part.fill(params[part.name]) for part in self._parts)


class FileTemplate(Template):
    """A template that keeps its file's encoding, byte-order mark and line endings."""

    def __init__(self, data: bytes, variables: Collection[str], source: str) -> None:
        encoding = detect_encoding(data)
        self._codec = (encoding, "surrogateescape" if encoding == "utf-8" else "surrogatepass")
        try:
            text = data.decode(*self._codec)
        except UnicodeDecodeError as error:
            raise InvalidRequest(f"{source} is damaged {encoding} ({error.reason}); save it again") from None
        super().__init__(text, variables, source)

    def fill_bytes(self, params: Mapping[str, float]) -> bytes:
        return self.fill(params).encode(*self._codec)


def _parse(token: re.Match[str], variables: Collection[str], where: str) -> str | Placeholder:
    if token[0] == _LITERAL_BRACES:
        return "{{"
    body = read_text(token["body"].encode("utf-8", "surrogateescape"))  # a name may be in Windows-1252
    name, _, spec = body.strip().partition(":") if body.strip() not in variables else (body, "", "")
    name = name.strip()
    if name not in variables:  # an accent may be one character or two
        name = next((each for each in variables if normalize("NFC", each) == normalize("NFC", name)), name)
    if name in variables and token["closed"]:
        return Placeholder(name, spec, where)
    if name in variables or (not token["closed"] and name.split(" ")[0] in variables):
        raise InvalidRequest(f"{where}: {{{{{body[:40]} is not closed; end it with }}}}")
    if token["closed"] and re.match(r"[^\W\d]", name):
        raise InvalidRequest(
            f"{where}: {{{{{body[:40]}}}}} names no variable; {suggestion(name, variables)} "
            f"(for two literal braces, write {_LITERAL_BRACES})"
        )
    return token[0]  # the input's own braces, as in {{1, 2}, {3, 4}}
