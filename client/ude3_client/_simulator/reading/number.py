"""Reads one number as simulators print it, and refuses whatever could mean another."""

import math
import re

_NUMBER = re.compile(
    r"""(?P<mantissa>[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))
        (?:[EDQ](?P<exponent>[+-]?[0-9]+)
          |(?P<bare_exponent>[+-][0-9]{3})(?![0-9.]))?  # Fortran drops the E to fit three digits""",
    re.VERBOSE | re.IGNORECASE,
)
_PLAIN = re.compile(r"-?[0-9]{1,99}(?:\.[0-9]*)?(?:[Ee][+-]?[0-9]{1,2})?")  # the usual case, which is always finite
# Only units that cannot be taken for a SPICE scale factor may touch the number.
_CLEAN_END = re.compile(r"(?:%|°[CF]?|dB|Hz|Pa|kg|deg|rad|[Oo]hms?|[VAWNJsΩ])?\.?(?:$|[\s,;|)\]}])")
PLUS_MINUS = r"\s*(?:\+/-|\+-|±)\s*"
_ERROR = re.compile(rf"{PLUS_MINUS}(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[EeDd][+-]?[0-9]+)?")
# The value and its error may share an exponent: (1.04+/-0.03)e-5.
_BRACKETED_ERROR = re.compile(rf"\(\s*([+-]?[0-9.]+)({PLUS_MINUS}[0-9.]+)\s*\)([EeDd][+-]?[0-9]+)?")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[Ee][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_DOUBTS = {
    r"\.?#(?:INF|IND|[QS]NAN|J|IO)": "it is not a finite number",
    r",[0-9]": "its comma may mark decimals, thousands or a list; print a decimal point and no grouping",
    r"[\s,;]+[+-]?\.?[0-9](?!/[A-Za-z])": "another number follows it; pick one with a pattern",
    r"\s*(?:[-+*/^x×·]\s*[0-9]|\s[EeDd] ?[+-]?[0-9]+\b)": "it goes on as an expression; print one plain number",
    r"\s*\)\s*(?:[EeDd][+-]?[0-9]|[*x×·]\s*10)": "a power of ten follows its bracket; print one plain number",
    r"\s*(?:[TGMkuµμnpf]|(?i:meg))(?![\w(/]|\s*[=:])": "it has a scale suffix; print a plain number",
}


def parse_number(text: str) -> float:
    """The finite number that begins `text`. Its error, a unit or a remark may follow. `ValueError` names the doubt."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if _PLAIN.fullmatch(text):
        return float(text)
    text = unbracket_errors(text)
    match = _NUMBER.match(text)
    if match is None:
        raise ValueError(_why_no_number(text))
    rest = text[(_ERROR.match(text, match.end()) or match).end() :]
    for doubt, cause in _DOUBTS.items():
        if re.match(doubt, rest):
            raise ValueError(cause)
    if match["bare_exponent"] and "." not in match["mantissa"]:
        raise ValueError("it looks like a range; print one plain number")
    if not _CLEAN_END.match(rest):
        raise ValueError(f"{rest.split()[0][:20]!r} touches it, and may be a scale suffix; print a plain number")
    value = float(f"{match['mantissa']}e{match['exponent'] or match['bare_exponent'] or 0}")
    if not math.isfinite(value):
        raise ValueError("it is not a finite number")
    return value


def unbracket_errors(text: str) -> str:
    """`(1.04+/-0.03)e-5` as `1.04e-5+/-0.03e-5`."""
    return _BRACKETED_ERROR.sub(r"\1\3\2\3", text)


def _why_no_number(text: str) -> str:
    if not text:
        return "the value is missing"
    if text.startswith("**"):
        return "the value overflowed its Fortran field"
    if re.match(r"[+-]?(?:nan|inf|∞)", text, re.IGNORECASE):
        return "it is not a finite number"
    return "it is not a number"


def looks_cut(text: str, above: list[str]) -> bool:
    """Whether a number that ends its file lacks digits that all those above it have."""
    if not above:
        return False
    decimals, exponent = _digits(text)
    shapes = [_digits(each) for each in above]
    if all(exponent < each for _, each in shapes) and (exponent or decimals <= max(shapes)[0]):
        return True
    return not exponent and decimals < min(8, *(each for each, _ in shapes))


def with_decimal_point(text: str, neighbours: list[str]) -> str:
    """A cell's `0,25` as `0.25`. `1,250` may be grouped, so it needs a neighbour that can only have a decimal comma."""
    has_comma = [cell for cell in neighbours if _DECIMAL_COMMA.fullmatch(cell)]
    is_sure = text in has_comma and any(not _GROUPED.fullmatch(cell) for cell in has_comma)
    has_point = _GROUPED.fullmatch(text) and any("." in cell and _NUMBER.fullmatch(cell) for cell in neighbours)
    return text.replace(",", ".") if is_sure and not has_point else text


def may_be_grouped(text: str, neighbours: list[str]) -> bool:
    """`1.250` is 1250 beside `12,5`."""
    return (
        _GROUPED.fullmatch(text.replace(".", ",")) is not None
        and "." in text
        and any(map(_DECIMAL_COMMA.fullmatch, neighbours))
    )


def _digits(text: str) -> tuple[int, int]:
    """How many characters the decimals and the exponent take."""
    mantissa, _, exponent = text.lower().replace("d", "e").partition("e")
    return len(mantissa.replace(",", ".").partition(".")[2]), len(exponent.lstrip("+-"))
