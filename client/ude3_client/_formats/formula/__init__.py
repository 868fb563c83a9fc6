"""Users' formulas, such as `volume * material.density`. A formula is data: nothing in it is ever run as code."""

from ude3_client._formats.formula.arithmetic import SCALAR
from ude3_client._formats.formula.errors import FormulaError
from ude3_client._formats.formula.formula import Formula
from ude3_client._formats.formula.parser import MAX_EXPONENT, MAX_LENGTH, MAX_NESTING, Sign, parse, parse_comparison
from ude3_client._formats.formula.tokens import quote_name

__all__ = [
    "MAX_EXPONENT",
    "MAX_LENGTH",
    "MAX_NESTING",
    "SCALAR",
    "Formula",
    "FormulaError",
    "Sign",
    "parse",
    "parse_comparison",
    "quote_name",
]
