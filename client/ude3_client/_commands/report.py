"""A session's status for people: the best design, and each constraint beside its limit."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ude3_client._plain import printable


def print_status(status: Mapping[str, Any], as_json: bool) -> None:
    if as_json:
        print(json.dumps(status))
        return
    definition, best = status["definition"], status["best"]
    extras = "".join(f", {status[key]} {key}" for key in ("failed", "leased", "imported") if status[key])
    print(f"{status['name']}: {status['state']}, {status['evaluations']} of {status['budget']} evaluations{extras}")
    print(f"Preset {status['preset']}, seed {definition['seed']}. {status['finish_reason'] or ''}".rstrip())
    if error := status["last_error"]:
        line = error.strip().partition("\n")[0]
        print("The last failure:", printable(line if len(line) <= 300 else f"{line[:300]} ..."))
    if not best:
        print("\nEvery trial has failed so far." if status["failed"] else "\nThere is no result yet.")
        return

    verdict = "feasible" if best["feasible"] else f"INFEASIBLE, breaks {', '.join(best['violated'])}"
    print(printable(f"\nBest: {status['objective']['name']} = {best['objective']:.10g} ({verdict})", keep="\n"), end="")
    print(f", from trial {best['id']}\n")
    design = zip(definition["variables"], best["x"], strict=True)
    print_table(["Variable", "Value", "Range"], [(each["name"], f"{x:.10g}", _range(each)) for each, x in design])
    if definition["constraints"]:
        print()
        rows = [_constraint_row(constraint, best) for constraint in definition["constraints"]]
        print_table(["Constraint", "Value", "Limit", ""], rows)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Plain columns that are never cut or wrapped, so that a value can be copied whole."""
    lines = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def _range(variable: Mapping[str, Any]) -> str:
    if "values" in variable:
        return f"one of {len(variable['values'])} values"
    return f"{variable['low']:.10g} to {variable['high']:.10g}"


def _constraint_row(constraint: Mapping[str, Any], best: Mapping[str, Any]) -> tuple[str, str, str, str]:
    name = constraint["name"]
    signs = {"min": ">=", "max": "<=", "equals": "=", "tolerance": "+/-"}
    limit = " ".join(f"{sign} {constraint[key]:.10g}" for key, sign in signs.items() if key in constraint)
    return name, f"{best['constraints'][name]:.10g}", limit, "BROKEN" if name in best["violated"] else "ok"
