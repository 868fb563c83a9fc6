"""A session's status for people: the best design or the front, and each constraint beside its limit."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ude3_client._plain import printable

FRONT_ROWS = 10
Fields = Mapping[str, Any]

_RULES = {
    "target": "The target is met.",
    "stall": "The search has stalled.",
    "deadline": "The deadline has passed.",
}


def print_status(status: Fields, as_json: bool, front: Sequence[Fields] = ()) -> None:
    if as_json:
        print(json.dumps(status))
        return
    definition, best, reason = status["definition"], status["best"], status["finish_reason"] or ""
    counts = "".join(
        f", {status[key]} {key}" for key in ("failed", "leased", "imported", "retracted") if status.get(key)
    )
    revision = f", revision {status['revision']}" if status.get("revision", 1) > 1 else ""
    print(f"{status['name']}: {status['state']}, {status['evaluations']} of {status['budget']} evaluations{counts}")
    print(f"Preset {status['preset']}, seed {definition['seed']}{revision}. {_RULES.get(reason, reason)}".rstrip())
    if next_step := status.get("next_step"):
        print(next_step)
    if error := status["last_error"]:
        line = error.strip().partition("\n")[0]
        print("The last failure:", printable(line if len(line) <= 300 else f"{line[:300]} ..."))
    if best:
        _print_best(definition, best)
    elif status["evaluations"] + status["imported"] > status["failed"]:
        print("\nNo result counts under the present definition.")
    else:
        print("\nEvery trial has failed so far." if status["failed"] else "\nThere is no result yet.")
    if front:
        print()
        print_front(definition, front, most=FRONT_ROWS)
    for note in status.get("notes", ()):
        print("\nNote:", printable(note))


def print_front(definition: Fields, front: Sequence[Fields], most: int | None = None) -> None:
    """In order of the first objective. Of a long front, `most` rows are shown, evenly spaced and with both ends."""
    members = sorted(front, key=lambda trial: trial["objective"])
    shown = members
    if most and len(members) > most:
        shown = [members[round(row * (len(members) - 1) / (most - 1))] for row in range(most)]
    print(f"The front has {len(members)} design{'s' * (len(members) != 1)}", end="")
    print(":" if shown is members else f". These are {most} of them, and `ude3 front` lists all:")
    header = ["Trial", *members[0]["objectives"], *(each["name"] for each in definition["variables"])]
    print_table(header, [[each["id"], *map(_number, [*each["objectives"].values(), *each["x"]])] for each in shown])


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Plain columns that are never cut or wrapped, so that a value can be copied whole."""
    lines = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def best_in_a_line(best: Fields | None) -> str:
    if not best:
        return "There is no best design."
    return printable(f"Best: {_verdict(best, best['objectives'])}")


def _print_best(definition: Fields, best: Fields) -> None:
    objectives = best.get("objectives") or {definition["objective"]["name"]: best["objective"]}
    title = "Best" if len(objectives) == 1 or not best["feasible"] else "Most balanced"
    print(f"\n{title}: {printable(_verdict(best, objectives))}\n")
    design = zip(definition["variables"], best["x"], strict=True)
    print_table(["Variable", "Value", "Range"], [(each["name"], _exact(x), _range(each)) for each, x in design])
    if definition["constraints"]:
        print()
        rows = [_constraint_row(constraint, best) for constraint in definition["constraints"]]
        print_table(["Constraint", "Value", "Limit", ""], rows)
    if estimate := best.get("estimate"):
        _print_estimate(estimate, has_limits=bool(definition["constraints"]))


def _print_estimate(estimate: Fields, has_limits: bool) -> None:
    runs = f"{estimate['repeats']} run{'s' * (estimate['repeats'] != 1)}"
    print(f"\nThose values are from one noisy run. Estimated from {runs} of this design, and from its neighbours:\n")
    rows = [(name, _number(each["mean"], 6), _number(each["error"], 2)) for name, each in estimate["outputs"].items()]
    print_table(["Output", "Mean", "Error"], rows)
    if has_limits and estimate["feasible_probability"] is not None:
        print(f"\nThe chance that it is truly feasible is {estimate['feasible_probability']:.0%}.")


def _verdict(best: Fields, objectives: Fields) -> str:
    values = ", ".join(f"{name} = {_number(value)}" for name, value in objectives.items())
    verdict = "feasible" if best["feasible"] else f"INFEASIBLE, breaks {', '.join(best['violated'])}"
    return f"{values} ({verdict}), from trial {best['id']}"


def _number(value: float | str | None, digits: int = 10) -> str:
    return "unknown" if value is None else value if isinstance(value, str) else f"{value:.{digits}g}"


def _exact(value: float | str) -> str:
    """With every digit, since a design on a limit would break it if it were rounded."""
    return value if isinstance(value, str) else repr(value).removesuffix(".0")


def _range(variable: Fields) -> str:
    for kind in ("values", "choices"):
        if kind in variable:
            return f"one of {len(variable[kind])} {kind}"
    step = f" in steps of {variable['step']:.10g}" if "step" in variable else ""
    return f"{variable['low']:.10g} to {variable['high']:.10g}{step}"


def _constraint_row(constraint: Fields, best: Fields) -> tuple[str, str, str, str]:
    name = constraint["name"]
    signs = {"min": ">=", "max": "<=", "equals": "=", "tolerance": "+/-"}
    limit = " ".join(f"{sign} {constraint[key]:.10g}" for key, sign in signs.items() if key in constraint)
    return name, _number(best["constraints"][name]), limit, "BROKEN" if name in best["violated"] else "ok"
