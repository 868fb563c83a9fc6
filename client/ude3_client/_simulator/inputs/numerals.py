"""Writes a number into a simulator's input, and knows which number the simulator will then read."""

import re
from dataclasses import dataclass
from decimal import Context, Decimal

LONGEST = 20  # characters: CalculiX and Abaqus read no more of a number, and ignore the rest
_MAX_WIDTH = 1000
_SPEC = re.compile(
    r"(?P<align>.?[<>=^])?(?P<sign>[-+ ]?z?)(?P<point>#?)(?P<zeros>0?)(?P<width>[0-9]{0,9})(?P<grouping>[,_]?)"
    r"(?P<precision>\.[0-9]{1,3})?(?P<kind>[a-zA-Z%]?)",
    re.DOTALL,
)


@dataclass(frozen=True)
class Format:
    """A Python format, with two rules of our own that keep a real from being misread.

    With no precision, a real gets every digit that fits. In a field of a set width, it always has a decimal point.
    """

    spec: str = ""
    room: int = LONGEST  # less where the template adds a sign or an exponent of its own
    may_have_exponent: bool = True

    def write(self, value: float | str) -> str:
        """`ValueError` says why the value does not fit."""
        parts = _SPEC.fullmatch(self.spec)
        width = int(parts["width"] or 0) if parts else 0
        if width > _MAX_WIDTH:
            raise ValueError(f"is wider than {_MAX_WIDTH} columns")
        try:
            if parts is None:
                raise ValueError(self.spec)
            text = format(value, self.spec) if isinstance(value, str) else self._number(value, parts, width)
        except (ValueError, OverflowError):
            example = "<8" if isinstance(value, str) else "10.4f or 12.5e"
            raise ValueError(f"cannot format {value!r}; use a format such as {example}") from None
        if width and len(text) > width:
            raise ValueError(
                f"would write {text}, which is wider than its {width} columns; widen the format or give it fewer digits"
            )
        return text

    def read_back(self, value: float) -> float:
        """The number that the written text stands for."""
        text, parts = self.write(value), _SPEC.fullmatch(self.spec)
        assert parts is not None
        kind = parts["kind"]
        if kind == "%":
            return float(Decimal(format(value, f"{parts['precision'] or ''}%")[:-1]) / 100)
        if kind not in "eEfFgGn" or (isinstance(value, int) and not kind and not parts["precision"]):
            return value
        if _is_plain(parts) and len(parts["align"] or "") < 2:
            return float(text)
        if not kind and not parts["precision"] and _is_plain(parts):
            return Format(parts["width"], self.room, self.may_have_exponent).read_back(value)
        return float(format(float(value), f"{parts['precision'] or ''}{kind.replace('n', 'g')}"))

    def _number(self, value: float, parts: re.Match[str], width: int) -> str:
        kind, precision = parts["kind"], parts["precision"]
        if kind == "d" and value == int(value):
            return format(int(value), self.spec)
        is_real = isinstance(value, float) or bool(parts["point"])
        if is_real and _is_plain(parts):
            if not kind and not precision:
                return self._fitted(float(value), parts, width)
            if width and kind in ("", "g", "G") and len(parts["align"] or "") < 2:
                digits = format(float(value), f"{parts['point']}{precision or ''}{kind}")
                digits = digits if "." in digits else re.sub(r"(?<=[0-9])(?=[eE]|$)", ".", digits, count=1)
                return _pad(digits, parts) if len(digits) <= width else self._fitted(float(digits), parts, width)
        return format(float(value) if precision else value, self.spec)

    def _fitted(self, value: float, parts: re.Match[str], width: int) -> str:
        room = min(width, self.room) if width else self.room
        in_field = bool(width or parts["point"])
        usual = repr(value)
        if len(usual) <= room and ("." in usual or not in_field) and (self.may_have_exponent or "e" not in usual):
            return _pad(usual, parts)
        for digits in range(17, 0, -1):
            for text in self._spellings(Decimal(usual).normalize(Context(prec=digits)), in_field):
                if len(text) <= room:
                    return _pad(text, parts)
        return usual if width else self._spellings(Decimal(usual), in_field)[0]

    def _spellings(self, number: Decimal, in_field: bool) -> list[str]:
        """The most usual first. Only Fortran and its kin read fields, and they take `.5` and `5.`."""
        plain, (mantissa, _, exponent) = f"{number:f}", f"{number:e}".partition("e")
        if "." not in plain:
            plain += "." if in_field else ".0"
        if "." not in mantissa and in_field:
            mantissa += "."
        spellings = [plain, re.sub(r"^(-?)0\.(?=[0-9])", r"\1.", plain)] if in_field else [plain]
        return [*spellings, f"{mantissa}e{int(exponent)}"] if self.may_have_exponent else spellings


def _is_plain(parts: re.Match[str]) -> bool:
    """Whether the format does no more to the digits than to pad them."""
    return not (parts["sign"] or parts["zeros"] or parts["grouping"] or (parts["align"] or "").endswith("="))


def _pad(digits: str, parts: re.Match[str]) -> str:
    return format(digits, f"{parts['align'] or '>'}{parts['width']}")
