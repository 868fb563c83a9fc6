"""Reads one number as simulators print it, and refuses whatever could mean another."""

import math
import re

_NUMBER = re.compile(
    r"""(?P<mantissa>[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))
        (?:[EDQ](?P<exponent>[+-]?[0-9]+)
          |(?P<bare_exponent>[+-][0-9]{3})(?![0-9.]))?  # Fortran drops the E to fit three digits""",
    re.VERBOSE | re.IGNORECASE,
)
# Only units that cannot be taken for a SPICE scale factor may touch the number.
_CLEAN_END = re.compile(r"(?:%|°[CF]?|dB|Hz|Pa|kg|deg|rad|[Oo]hms?|[VAWNJsΩ])?\.?(?:$|[\s,;|)\]}])")
_DOUBTS = {
    r"\.?#(?:INF|IND|[QS]NAN|J|IO)": "it is not a finite number",
    r",[0-9]": "its comma may mark decimals, thousands or a list; print a decimal point and no grouping",
    r"[\s,;]+[+-]?\.?[0-9](?!/[A-Za-z])": "another number follows it; pick one with a pattern",
    r"\s*(?:[-+*/^x×·]\s*[0-9]|\s[EeDd][+-]?[0-9]+\b)": "it goes on as an expression; print one plain number",
    r"\s*(?:[TGMkuµμnpf]|(?i:meg))(?![\w(/]|\s*[=:])": "it has a scale suffix; print a plain number",
}


def parse_number(text: str) -> float:
    """The finite number that begins `text`. A unit or a remark may follow. `ValueError` names the doubt."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    match = _NUMBER.match(text)
    if match is None:
        raise ValueError(_why_no_number(text))
    rest = text[match.end() :]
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


def _why_no_number(text: str) -> str:
    if not text:
        return "the value is missing"
    if text.startswith("**"):
        return "the value overflowed its Fortran field"
    if re.match(r"[+-]?(?:nan|inf|∞)", text, re.IGNORECASE):
        return "it is not a finite number"
    return "it is not a number"
