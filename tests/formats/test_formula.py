import math
import pickle
import random

import numpy as np
import pytest

from ude3_client._formats.formula import (
    MAX_LENGTH,
    MAX_NESTING,
    SCALAR,
    FormulaError,
    parse,
    parse_comparison,
    quote_name,
)

VALUES = {"x": 3.0, "y": -0.75, "z": 0.0}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2", -9),
        ("2^3^2", 512),
        ("2 ** -1 * 4", 2),
        ("12 / x / 2 - 1 - 1", 0),
        ("max(1, x, 2) + min(x, y)", 2.25),
        ("1_000 + .5 + 2. + 1E+1", 1012.5),
        ("2 × x − 1e−1 ÷ 2", 5.95),
        ("π·x² + x⁻¹", 9 * math.pi + 1 / 3),
        ("\ufeffx\u00a0+\r\n\t1", 4),
    ],
)
def test_a_formula_means_what_an_engineer_reads(text, expected):
    assert parse(text).evaluate(VALUES) == pytest.approx(expected)


def test_names_come_in_order_of_first_use_and_without_backticks():
    formula = parse("lambda * `v(out)` + material.density / `my material`.`a–b` - lambda * max + σ_1 * pi")
    assert formula.names == ("lambda", "v(out)", "material.density", "my material.a–b", "max", "σ_1")
    assert pickle.loads(pickle.dumps(formula)).names == formula.names


@pytest.mark.parametrize("name", ["wall", "a.b", "pi", "π", "v(out)", "a`b", "`", "2nd", "a b", "R²", "x−y", "a.1"])
def test_any_name_can_be_quoted(name):
    assert parse(f"2 * {quote_name(name)}").evaluate({name: 4}) == 8
    assert parse(quote_name(name)).names == (name,)


def test_pi_is_the_constant_unless_it_has_a_value():
    assert parse("pi").uses_pi and not parse("`pi`").uses_pi
    assert (parse("pi").evaluate({}), parse("pi").evaluate({"pi": 3})) == (math.pi, 3)


@pytest.mark.parametrize(
    "undefined", ["1/z", "sqrt(y)", "log(z)", "y**0.5", "exp(1e3)", "1e308*x", "x**x**x**x", "u", "v"]
)
@pytest.mark.parametrize("around", ["{}", "min(1, {})", "max({}, 1)", "({})**0", "1**(z+{})", "1/({})", "0*({})"])
def test_an_undefined_step_is_never_swallowed(undefined, around):
    assert math.isnan(parse(around.format(undefined)).evaluate(VALUES | {"u": math.inf, "v": None}))


def test_other_functions_work_on_whole_columns():
    functions = {"*": np.multiply, "max": np.maximum, "neg": np.negative}
    assert parse("max(-x, 2 * x, 1)").evaluate({"x": np.array([-3, 0, 4])}, functions).tolist() == [3, 1, 8]


def test_long_and_deep_formulas_work_up_to_the_limits():
    assert parse("+".join(["x"] * (MAX_LENGTH // 2))).evaluate(VALUES) == 3 * (MAX_LENGTH // 2)
    assert parse("abs(" * MAX_NESTING + "y" + ")" * MAX_NESTING).evaluate(VALUES) == 0.75


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("", 1, "a value is missing"),
        ("x +", 4, "a value is missing"),
        ("2x", 2, "write * to multiply"),
        ("2 * (x + 1", 5, "not closed"),
        ("x)", 2, "not opened"),
        ("1,5 * x", 2, "decimal point"),
        ("v(out)", 1, "backticks"),
        ("`v(out)", 1, "two backticks"),
        ("ln(x)", 1, "write log(x)"),
        ("np.sqrt(x)", 1, "write sqrt"),
        ("log(x, 2)", 1, "write log(x)"),
        ("max(x)", 1, "two or more"),
        ("x[0]", 2, "round brackets"),
        ("√x", 1, "square root"),
        ("½ * x", 1, "one half"),
        ("x\n<= 1", 3, "no comparison"),
        ("1e999", 1, "too large"),
        ("9**9**9", 2, "exponent"),
        ("__import__('os')", 1, "unknown function"),
        pytest.param("(" * 5000, MAX_NESTING + 2, "too deep", id="brackets"),
        pytest.param("-" * 5000, MAX_NESTING + 2, "too deep", id="signs"),
        pytest.param("x+" * MAX_LENGTH, MAX_LENGTH + 1, "too long", id="length"),
    ],
)
def test_an_error_is_one_line_with_the_place_and_the_cure(text, column, words):
    with pytest.raises(FormulaError) as caught:
        parse(text)
    message = str(caught.value)
    assert f"column {column} " in message and words in message
    assert message.isprintable() and len(message) < 300


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2 * wal", """'wal' at column 5 of "2 * wal": did you mean wall?"""),
        ("WALL", "did you mean wall?"),
        ("material.densty", "did you mean material.density?"),
        ("max-stress / 2", "did you mean `max-stress`?"),
        ("q", "use one of wall, material.density, `max-stress`"),
    ],
)
def test_an_unknown_name_gets_the_nearest_known_one(text, words):
    known = ["wall", "material.density", "max-stress"]
    assert words in str(parse(text).unknown(known))
    assert parse("pi * wall").unknown(known) is None


def test_a_comparison_has_two_sides():
    left, sign, right = parse_comparison(" 2 * wall + `a<=b` ≤ outer ")
    assert (left.text, sign, right.text) == ("2 * wall + `a<=b`", "<=", "outer")
    assert "column 22 " in str(right.unknown([]))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x < 1", "write <="),
        ("x => 1", "write >="),
        ("x = 1", "write =="),
        ("x != 1", "write <=, >= or =="),
        ("0 <= x <= 1", "one constraint for each"),
        ("x", "add <=, >= or =="),
        ("x <=", "a value is missing"),
    ],
)
def test_a_wrong_comparison_is_told_the_right_one(text, words):
    with pytest.raises(FormulaError, match=words):
        parse_comparison(text)


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice(["x", "y", "z", "pi", "2.0", "0.5", "1e1"])
    a, b, c = (random_formula(rng, rng.randrange(depth)) for _ in range(3))
    unary = rng.choice(["abs", "sqrt", "exp", "log", "log10", "sin", "cos", "tan", "", "", "-"])
    binary = f"{a} {rng.choice(['+', '-', '*', '/', '**'])} {b}"
    return rng.choice(
        [binary, binary, binary, f"-{a}", f"+{a}", f"{unary}({a})", f"min({a}, {b})", f"max({a},{b},{c})"]
    )


def test_random_formulas_agree_with_python():
    def real_abs(value):
        return math.fabs(value)  # abs() would hide a complex step

    rng, defined = random.Random(0), 0
    for _ in range(3000):
        text = random_formula(rng, 5)
        try:
            expected = float(eval(text, vars(math) | VALUES | {"abs": real_abs}))
        except (ArithmeticError, ValueError, TypeError):
            expected = math.nan
        try:
            value = parse(text).evaluate(VALUES)
        except FormulaError as error:
            assert "exponent" in str(error)
            continue
        if math.isfinite(expected):
            defined += 1
            assert value == expected, text
        else:
            assert math.isnan(value), text
    assert defined > 1500


def test_random_text_is_read_or_refused_and_nothing_else():
    rng, read = random.Random(0), 0
    pieces = [*"xy12.e+-*/^(),` <=²−_\n\0", "**", *SCALAR]
    for _ in range(10_000):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 6)))
        try:
            formula = parse(text)
        except FormulaError as error:
            assert str(error).isprintable()
        else:
            read += 1
            assert isinstance(formula.evaluate(dict.fromkeys(formula.names, 2)), float)
    assert read > 500
