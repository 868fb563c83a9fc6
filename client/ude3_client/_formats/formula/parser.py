"""The grammar of formulas, which has Python's precedence.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ("+" | "-") signed | power
power   = operand [superscript] ["**" signed]
operand = number | name | function "(" sum {"," sum} ")" | "(" sum ")"
"""

import math
from typing import Literal

from ude3_client._formats.formula.arithmetic import FOLDED_FUNCTIONS, SCALAR, UNARY_FUNCTIONS
from ude3_client._formats.formula.errors import FormulaError, error_at
from ude3_client._formats.formula.formula import Formula, Step, run
from ude3_client._formats.formula.tokens import Token, tokenize

MAX_LENGTH = 20_000  # characters
MAX_NESTING = 50  # brackets, signs and powers inside one another
MAX_EXPONENT = 1_000_000  # the size of an exponent that has no name in it; any other power overflows to NaN

Sign = Literal["<=", ">=", "=="]
_SIGNS: dict[str, Sign] = {"<=": "<=", ">=": ">=", "==": "=="}
_SIGN_MEANT = {"<": "<=", "=<": "<=", ">": ">=", "=>": ">=", "=": "=="}
_FUNCTIONS = UNARY_FUNCTIONS + FOLDED_FUNCTIONS
_FUNCTION_MEANT = {"ln": "log(x)", "pow": "x ** y", "power": "x ** y", "log2": "log(x) / log(2)"}


def parse(text: str) -> Formula:
    """Read a formula, or raise `FormulaError`."""
    parser = _Parser(text)
    formula = parser.formula()
    if parser.token.kind == "comparison":
        raise parser.error(f"unexpected {parser.token.value!r}", "write only the value here, with no comparison")
    return Formula(text, formula.steps, text)


def parse_comparison(text: str) -> tuple[Formula, Sign, Formula]:
    """Read two formulas with `<=`, `>=` or `==` between them, or raise `FormulaError`."""
    parser = _Parser(text)
    left = parser.formula()
    sign = parser.token.value
    if parser.token.kind == "end":
        raise parser.error("no comparison", "add <=, >= or == and a limit, as in stress <= 250")
    if sign not in _SIGNS:
        raise parser.error(f"unsupported comparison {sign!r}", f"write {_SIGN_MEANT.get(sign, '<=, >= or ==')}")
    parser.advance()
    right = parser.formula()
    if parser.token.kind == "comparison":
        raise parser.error("a second comparison", "write one constraint for each comparison")
    return left, _SIGNS[sign], right


class _Parser:
    """Recursive descent: one method for each rule of the grammar, which appends its steps."""

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise error_at(text, MAX_LENGTH, "too long a formula", f"use at most {MAX_LENGTH:,} characters")
        self._text = text
        self._tokens = tokenize(text)
        self._steps: list[Step] = []
        self._nesting = 0
        self.token = next(self._tokens)

    def advance(self) -> Token:
        passed, self.token = self.token, next(self._tokens)
        return passed

    def error(self, problem: str, cure: str, at: Token | None = None) -> FormulaError:
        return error_at(self._text, (at or self.token).start, problem, cure)

    def formula(self) -> Formula:
        """Read up to a comparison or the end."""
        start, self._steps = self.token.start, []
        self._sum()
        if self.token.kind not in ("comparison", "end"):
            raise self._out_of_place()
        return Formula(self._text[start : self.token.start].strip(), tuple(self._steps), self._text)

    def _at(self, *symbols: str) -> bool:
        return self.token.kind == "symbol" and self.token.value in symbols

    def _sum(self) -> None:
        self._product()
        while self._at("+", "-"):
            operator = self.advance()
            self._product()
            self._steps.append(Step("binary", operator.value, operator.start))

    def _product(self) -> None:
        self._signed()
        while self._at("*", "/"):
            operator = self.advance()
            self._signed()
            self._steps.append(Step("binary", operator.value, operator.start))

    def _signed(self) -> None:
        if self._nesting > MAX_NESTING:  # every recursion passes through here
            raise self.error("too deep a formula", f"nest brackets, signs and powers at most {MAX_NESTING} deep")
        self._nesting += 1
        if self._at("+", "-"):
            sign = self.advance()
            self._signed()
            if sign.value == "-":
                self._steps.append(Step("unary", "neg", sign.start))
        else:
            self._power()
        self._nesting -= 1

    def _power(self) -> None:
        self._operand()
        if self.token.kind == "superscript":
            raised = self.advance()
            self._steps.append(Step("number", float(raised.value), raised.start))
            self._raise_to(self._steps[-1:], raised)
        if self._at("**"):
            operator, first = self.advance(), len(self._steps)
            self._signed()
            self._raise_to(self._steps[first:], operator)

    def _raise_to(self, exponent: list[Step], operator: Token) -> None:
        is_constant = not any(step.kind in ("name", "pi") for step in exponent)
        if is_constant and not abs(run(exponent, {}, SCALAR)) <= MAX_EXPONENT:
            cure = f"use one between -{MAX_EXPONENT:,} and {MAX_EXPONENT:,}"
            raise self.error("an exponent that is too large or undefined", cure, operator)
        self._steps.append(Step("binary", "**", operator.start))

    def _operand(self) -> None:
        if self._at("("):
            opening = self.advance()
            self._sum()
            self._close(opening)
        elif self.token.kind == "number":
            if math.isinf(float(self.token.value)):
                raise self.error("too large a number", "stay below 1e308")
            number = self.advance()
            self._steps.append(Step("number", float(number.value), number.start))
        elif self.token.kind in ("name", "pi"):
            name = self.advance()
            if self._at("("):
                self._call(name)
            else:
                self._steps.append(Step("pi" if name.kind == "pi" else "name", name.value, name.start))
        else:
            raise self.error("a value is missing", "write a number, a name or a bracket there")

    def _call(self, function: Token) -> None:
        name = function.value
        if name not in _FUNCTIONS:
            raise self.error(f"unknown function {name!r}", _cure_for_function(name), function)
        opening, commas = self.advance(), 0
        self._sum()
        while self._at(","):
            self.advance()
            self._sum()
            commas += 1
        self._close(opening)
        if name in FOLDED_FUNCTIONS and commas:
            self._steps += [Step("binary", name, function.start)] * commas
        elif name in UNARY_FUNCTIONS and not commas:
            self._steps.append(Step("unary", name, function.start))
        else:
            cure = f"write {name}(x)" if commas else f"give two or more, as in {name}(x, y)"
            raise self.error(f"the wrong number of arguments for {name}", cure, function)

    def _close(self, opening: Token) -> None:
        if self.token.kind in ("comparison", "end"):
            raise self.error("a bracket that is not closed", "add its ')'", opening)
        if not self._at(")"):
            raise self._out_of_place()
        self.advance()

    def _out_of_place(self) -> FormulaError:
        """The error for a token that follows a whole value, and is no operator."""
        if self._at(")"):
            return self.error("a bracket that was not opened", "remove it, or add its '('")
        if self._at(","):
            return self.error("unexpected ','", "write numbers with a decimal point and no commas, as in 1200.5")
        cure = "write * to multiply, leave out units, and put a name with spaces in backticks"
        return self.error("an operator is missing", cure)


def _cure_for_function(name: str) -> str:
    bare = name.rpartition(".")[2].lower()  # as in np.sqrt or SQRT
    if bare in _FUNCTION_MEANT:
        return f"write {_FUNCTION_MEANT[bare]}"
    if bare in _FUNCTIONS:
        return f"write {bare}"
    return (
        f"use one of {', '.join(_FUNCTIONS)}; or write * to multiply; "
        "or put a name that has brackets in backticks, as in `v(out)`"
    )
