"""Splits the lines of a simulator's table into cells, and tells numbers from words and units."""

import csv
import re

from ude3_client._simulator.reading.number import PLUS_MINUS, unbracket_errors

BLANKS = " "  # as a delimiter: any run of spaces and tabs
COMMENT = re.compile(r"\s*(?:[#%!]+(?!DIV|N/A|NUM|VALUE)|//|@(?=\s|TYPE|type|target|with|g[0-9]))")  # @ is Grace's
RULE = re.compile(r"[-=_+|:.,;\s]*")
SCALE_FACTOR = re.compile(r"\s*(?:1\.0+e[-+][0-9]+ \*|Common scale factor is \S+)\s*")  # MATLAB, Octave
NOT_AVAILABLE = re.compile(
    r"[(\[]?(?:n/?a|invalid|unavailable|undefined|failed|error|null|\.{2,3})[)\]]?", re.IGNORECASE
)
ERROR_SIGN = re.compile(rf"(?<=[0-9.]){PLUS_MINUS}(?=[0-9.])")
_HAS_NUMBER = re.compile(r"[0-9]|\*\*\*|nan|inf", re.IGNORECASE)
# What stands in a number's place, even if it is garbled.
_IN_BRACKETS = r"\([0-9]+[.,]?[0-9]+\)"  # as accountants write a negative number
_NUMERAL = re.compile(
    _IN_BRACKETS + "|" + r"[-+\N{MINUS SIGN}]?(?:[.,]?[0-9]\S*|(?:nan|inf(?:inity)?)(?:\(\w*\))?)|\*{3,}\S*",
    re.IGNORECASE,
)
_BRACKET = re.compile(rf"((?<!\S){_IN_BRACKETS}(?!\S))|(?<!\w)\(|\)(?=[\s)]|$)")
_RUN_TOGETHER = re.compile(r"-(?<=[0-9]-)(?=[0-9]*\.[0-9])")  # full Fortran fields: 1.0E+00-2.0E+00
_WORD = re.compile(r'"([^"]*)"|([^\s"]+)')
_BASE_UNIT = (
    r"(?:[GMkcmuµμnp]?(?:m|s|g|N|Pa|J|W|V|A|K|Hz|F|H|Nm|[Oo]hm|Ω|bar|rad|mol|L)"
    r"|sec|min|h|deg[CF]?|°[CF]?|C|dB|rpm|psi|ksi|lbf?|in|ft|%"
    r"|(?i:(?:second|met(?:er|re)|newton|pascal|kelvin|volt|watt|degree|count)s?|none|percent|(?:unit|dimension)less))"
)
UNIT = re.compile(rf"(?:1/)?{_BASE_UNIT}(?:\^?-?[0-9²³])?(?:[-*/.· ]{_BASE_UNIT}(?:\^?-?[0-9²³])?)*")
_BRACKETED = re.compile(r"\[.*\]|\(.*\)")


def split(line: str, delimiter: str) -> list[str]:
    """The cells of a row. Between blanks, the brackets around a vector are dropped, so each component is a cell."""
    if delimiter == BLANKS:
        if '"' in line:
            return words(line)
        line = line.partition(" # ")[0]
        if "(" in line:
            line = _BRACKET.sub(lambda found: found[1] or " ", unbracket_errors(line))
        cells = _RUN_TOGETHER.sub(" -", line).split()
        return [cell.removesuffix(",") for cell in cells] if "," in line else cells
    if delimiter == "|":
        line = line.strip().removeprefix("|")
    if "(" in line:
        line = unbracket_errors(line)
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip().strip('"').strip() for cell in cells]


def words(line: str) -> list[str]:
    return [quoted.strip() or bare for quoted, bare in _WORD.findall(line)]


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells that a trailing delimiter leaves."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def delimiters(row: str) -> list[str]:
    """Those that may separate this row's cells, the likeliest first."""
    found = [each for each in "|;,\t" if each in row and not any(map(_is_several, split(row, each)))]
    return [*found, BLANKS]


def is_numeral(cell: str) -> bool:
    return _NUMERAL.fullmatch(cell) is not None


def has_no_value(cells: list[str]) -> bool:
    """Whether a word in place of a number says so."""
    return any(map(NOT_AVAILABLE.fullmatch, cells))


def is_tabular(line: str, delimiter: str, cells: list[str]) -> bool:
    """Unlike a sentence with a number in it."""
    numerals = sum(map(is_numeral, cells))
    return numerals > 0 and (delimiter != BLANKS or 2 * numerals >= len(cells) or "  " in line.strip())


def may_be_row(line: str) -> bool:
    if (
        not _HAS_NUMBER.search(line)
        or SCALE_FACTOR.fullmatch(line)
        or ("=" in line and not is_numeral(line.split()[0]))
    ):
        return False
    return any(is_tabular(line, each, split(line, each)) for each in delimiters(line))


def are_units(cells: list[str]) -> bool:
    named = [cell for cell in cells if cell.strip("-") not in ("", "1") and not NOT_AVAILABLE.fullmatch(cell)]
    known = [cell for cell in named if UNIT.fullmatch(cell) or (_BRACKETED.fullmatch(cell) and not is_numeral(cell))]
    return bool(known) and 2 * len(known) >= len(named) and not any(map(is_numeral, set(named) - set(known)))


def _is_several(cell: str) -> bool:
    parts = cell.replace("(", " ").replace(")", " ").split()
    return "\t" in cell or (len(parts) > 1 and all(re.fullmatch(r"[-+.,0-9Ee]+", part) for part in parts))
