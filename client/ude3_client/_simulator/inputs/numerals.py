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
_INTEGER_KINDS = frozenset("dbcoxX")
_FIXED_KINDS = frozenset("fF%")
_DIGIT_PARTS = ("sign", "point", "grouping", "precision", "kind")  # all but the padding


@dataclass(frozen=True)
class Format:
    """A Python format, with two rules of our own that keep a real from being misread.

    With no precision, a real gets every digit that fits. And it has a decimal point, unless `d` or `.0f` asks for
    none: Fortran's F8.3 reads 4 as 0.004, Nastran refuses it, and YAML 1.1 takes 1e-05 for text.
    """

    spec: str = ""
    room: int = LONGEST  # less where the template adds a sign or an exponent of its own
    may_have_exponent: bool = True
    needs_point: bool = True  # not where the template has its own, as in `{{n}}.0`, or in an exponent: `1e-{{n}}`

    @property
    def is_open_field(self) -> bool:
        """Whether it sets a width, and leaves it to the value whether an integer or a real is written."""
        parts = _SPEC.fullmatch(self.spec)
        if not (parts and parts["width"] and self.needs_point) or parts["point"] or parts["precision"]:
            return False
        return parts["kind"] in ("", "g", "G", "n")

    @property
    def is_field_without_point(self) -> bool:
        """As `8.0f` is. Leading zeros, as in a file's name, show that an integer is meant."""
        parts = _SPEC.fullmatch(self.spec)
        if not (parts and parts["width"] and self.needs_point) or parts["point"] or parts["zeros"]:
            return False
        return parts["precision"] == ".0" and parts["kind"] in _FIXED_KINDS

    @property
    def with_point(self) -> str:
        """The spec that always writes a real."""
        parts = _SPEC.fullmatch(self.spec)
        assert parts is not None
        return f"{self.spec[: parts.start('point')]}#{self.spec[parts.end('point') :]}"

    def write(self, value: float | str) -> str:
        """`ValueError` says why the value does not fit."""
        parts = _SPEC.fullmatch(self.spec)
        width = int(parts["width"] or 0) if parts else 0
        if width > _MAX_WIDTH:
            raise ValueError(f"is wider than {_MAX_WIDTH} columns")
        if parts and parts["kind"] in ("e", "E") and not self.may_have_exponent:
            raise ValueError("writes an exponent, and the template adds another; remove one")
        try:
            if parts is None:
                raise ValueError(self.spec)
            text = format(value, self.spec) if isinstance(value, str) else self._number(value, parts)
        except (ValueError, OverflowError):
            example = "<8" if isinstance(value, str) else "10.4f or 12.5e"
            raise ValueError(f"cannot format {value!r}; use a format such as {example}") from None
        if width and len(text) > width:
            may_be_integer = isinstance(value, float) and value.is_integer() and len(f"{value:.0f}") <= width
            cure = f"write :{width}d for an integer" if may_be_integer else "give it fewer digits"
            raise ValueError(f"would write {text}, which is wider than its {width} columns; widen the format or {cure}")
        return text

    def read_back(self, value: float) -> float:
        """The number that the written text stands for."""
        self.write(value)
        parts = _SPEC.fullmatch(self.spec)
        assert parts is not None
        if self._is_integer(value, parts):
            return value
        if parts["kind"] in _FIXED_KINDS:
            digits = format(value, f"{parts['precision'] or ''}{parts['kind']}")
            return float(Decimal(digits[:-1]) / 100 if parts["kind"] == "%" else digits)
        return _parsed(self._digits(value, parts))

    def _is_integer(self, value: float, parts: re.Match[str]) -> bool:
        if parts["kind"] not in ("", "n") or parts["precision"] or parts["point"]:
            return parts["kind"] in _INTEGER_KINDS and value == int(value)
        return isinstance(value, int) or (not self.needs_point and value.is_integer())

    def _number(self, value: float, parts: re.Match[str]) -> str:
        if self._is_integer(value, parts):
            return format(int(value), self.spec)
        if parts["kind"] in _FIXED_KINDS:
            return format(value, self.spec)
        return _pad(self._digits(value, parts), parts)

    def _digits(self, value: float, parts: re.Match[str]) -> str:
        """With their sign, and not yet padded."""
        if not (parts["kind"] or parts["precision"] or parts["grouping"]):
            return self._fitted(float(value), parts)
        width = int(parts["width"] or 0)
        asked = format(float(value), "".join(parts[key] or "" for key in _DIGIT_PARTS))
        has_exponent = "e" in asked.lower()
        if not (has_exponent or parts["point"]) and (isinstance(value, int) or not self.needs_point):
            return asked
        digits = _pointed(asked, bool(width))
        may_shrink = parts["kind"] not in ("e", "E") or len(asked) <= width  # if only our point is too much
        if (0 < width < len(digits) and may_shrink) or (has_exponent and not self.may_have_exponent):
            return self._fitted(_parsed(asked), parts)
        return digits

    def _fitted(self, value: float, parts: re.Match[str]) -> str:
        width = int(parts["width"] or 0)
        usual = format(value, parts["sign"])
        sign = usual[0] if usual[0] in "+ " else ""
        room = min(width, self.room) if width else self.room
        pointed = usual if width else _pointed(usual, in_field=False)
        if len(pointed) <= room and "." in pointed and (self.may_have_exponent or "e" not in usual):
            return pointed
        for digits in range(17, 0, -1):
            for text in self._spellings(Decimal(usual).normalize(Context(prec=digits)), bool(width)):
                if len(sign + text) <= room:
                    return sign + text
        if width and self.may_have_exponent:
            return _pointed(usual, in_field=True)  # too wide, as `write` will say
        return sign + self._spellings(Decimal(usual), bool(width))[0]

    def _spellings(self, number: Decimal, in_field: bool) -> list[str]:
        """The most usual first. Only Fortran and its kin read fields, and they take `.5`, `5.` and `5.e9`."""
        plain, (mantissa, _, exponent) = _pointed(f"{number:f}", in_field), f"{number:e}".partition("e")
        spellings = [plain, re.sub(r"^(-?)0\.(?=[0-9])", r"\1.", plain)] if in_field else [plain]
        if self.may_have_exponent:
            spellings.append(f"{_pointed(mantissa, in_field)}e{int(exponent) if in_field else exponent}")
        return spellings


def _pointed(digits: str, in_field: bool) -> str:
    """A field has no column to spare for the zero that JSON and TOML want after a point."""
    return digits if "." in digits else re.sub(r"(?<=[0-9])(?=[eE]|$)", "." if in_field else ".0", digits, count=1)


def _parsed(digits: str) -> float:
    return float(digits.replace(",", ""))


def _pad(digits: str, parts: re.Match[str]) -> str:
    align = parts["align"] or ("=" if parts["zeros"] else ">")
    fill, width = align[:-1] or parts["zeros"] or " ", int(parts["width"] or 0)
    if align[-1] == "=":  # between the sign and the digits
        sign = digits[0] if digits[0] in "+- " else ""
        return sign + digits.removeprefix(sign).rjust(width - len(sign), fill)
    return format(digits, f"{fill}{align[-1]}{width or ''}")
