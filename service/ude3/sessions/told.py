"""From what a worker or an import says of one evaluation to the columns that are stored."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ude3.engine.arrays import Floats
from ude3.problem import limits
from ude3.problem.formulas import TWIN
from ude3.problem.problem import Problem
from ude3.problem.validation import quote, suggest
from ude3.problem.verdicts import is_absent
from ude3.sessions.codec import Codec
from ude3.sessions.errors import Invalid
from ude3.sessions.requests import Outputs
from ude3.sessions.session import Session
from ude3.storage.statements import Record

NULL = math.copysign(math.nan, -1)  # told as null, which JSON has in place of NaN. Both are stored as a NaN
Told = dict[str, float]


class Evaluation(NamedTuple):
    numbers: Told
    error: str | None
    info: Mapping[str, object] | None

    @property
    def identity(self) -> tuple[tuple[str, str], ...]:
        """Equal for evaluations with the same numbers."""
        return tuple(sorted((name, value.hex()) for name, value in self.numbers.items() if value == value))


def read(session: Session, told: Sequence[Outputs], revisions: Sequence[int]) -> list[Evaluation]:
    """Values by position are read under the given revision of each. Refuses all if any does not fit."""
    evaluations = []
    for index, (result, revision) in enumerate(zip(told, revisions, strict=True)):
        asked = session.problem if revision >= session.row.form else session.problem_at(revision)
        try:
            numbers = _by_name(asked, session.codec, result)
        except ValueError as fault:
            raise Invalid(f"Nothing was recorded. results[{index}]{fault}") from None
        error = None if result.error is None else result.error or "The worker gave no reason."
        evaluations.append(Evaluation(numbers, error, result.info))
    return evaluations


def stored(session: Session, record: Record) -> Evaluation:
    return Evaluation(session.codec.told(record["outputs"]), None if record["unreal"] else record["error"], None)


def columns(session: Session, evaluation: Evaluation) -> Record:
    """New names join the session's. Numbers for which it has no more room are kept in `info`."""
    numbers, info = evaluation.numbers, evaluation.info
    if not numbers.keys() <= session.codec.places.keys():
        _make_room(session, [name for name in numbers if name not in session.codec.places])
        if surplus := {name: value for name, value in numbers.items() if name not in session.codec.places}:
            numbers = {name: value for name, value in numbers.items() if name not in surplus}
            info = {**(info or {}), "outputs": {name: finite(value) for name, value in surplus.items()}}
    return {
        "outputs": session.codec.pack_outputs(numbers),
        "error": evaluation.error,
        "info": json.dumps(info) if info else None,
        "given_up": False,
        "retracted": None,
    }


def is_real(session: Session, evaluation: Evaluation) -> bool:
    needed = (evaluation.numbers.get(name, 0.0) for name in session.problem.output_names)
    return evaluation.error is None and all(map(math.isfinite, needed))


def first_unreal(problem: Problem, outputs: Floats) -> str:
    """The error of a trial for which a needed output is not a number."""
    column = int((~np.isfinite(outputs) & ~is_absent(outputs)).argmax())
    name, value = problem.output_names[column].removeprefix(TWIN), float(outputs[column])
    return f"{name} is {'null' if math.isnan(value) and math.copysign(1, value) < 0 else value}, not a finite number."


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _make_room(session: Session, new: list[str]) -> None:
    names, problem = session.codec.names, session.problem
    needed = {source for output in problem.output_names for source in problem.sources(output)}
    room = max(limits.FURTHER_OUTPUTS - len(set(names.outputs) - needed), 0)
    if admitted := [*(name for name in new if name in needed), *[name for name in new if name not in needed][:room]]:
        session.adopt(Codec(names.with_outputs(admitted), problem))


def _by_name(asked: Problem, codec: Codec, result: Outputs) -> Told:
    given = _objective(asked, result) | _constraints(asked, codec, result)
    for name, value in (result.outputs or {}).items():
        if given.get(name) is None:
            given[name] = value
        elif value != given[name] and not (value is not None and math.isnan(value)):
            raise ValueError(f".outputs: {quote(name)} is {value} here and {given[name]} beside it; give it once")
    return {name: NULL if value is None else value for name, value in given.items()}


def _objective(asked: Problem, result: Outputs) -> dict[str, float | None]:
    name, is_alone = asked.formulas.told[0], result.error is None and result.outputs is None
    if result.objective is None:
        if name and is_alone and "objective" not in result.model_fields_set:
            raise ValueError(": give the objective, or outputs by name, or an error if the evaluation failed")
        return {name: None} if name and is_alone else {}
    if name is None:
        raise ValueError(
            f".objective: {asked.objective_names[0]!r} is a formula, so leave it out; {_by_outputs(asked)}"
        )
    if asked.task.objectives > 1 and is_alone and math.isfinite(result.objective):
        raise ValueError(f".objective: this session has several objectives, so {_by_outputs(asked)}")
    return {name: result.objective}


def _constraints(asked: Problem, codec: Codec, result: Outputs) -> dict[str, float | None]:
    names = [name for name in asked.formulas.told[asked.task.objectives :] if name]
    if isinstance(result.constraints, list):
        if len(result.constraints) != len(names):
            kind = "constraints that are not formulas" if asked.formulas.exist else "constraints"
            raise ValueError(
                f".constraints: has {len(result.constraints)} values; give one for each of the {len(names)} {kind}"
            )
        return dict(zip(names, result.constraints, strict=True))

    given, columns = result.constraints or {}, {name.removeprefix(TWIN): name for name in names}
    # A constraint that a revision has dropped is still an output, so a worker that knows no better goes on.
    known = codec.places.keys() - asked.objective_names
    if unknown := given.keys() - columns.keys() - known:
        raise ValueError(f".constraints: unknown constraint {quote(min(unknown))}; {suggest(min(unknown), columns)}")
    has_failed = result.objective is None or not math.isfinite(result.objective)
    must_be_whole = result.error is None and result.outputs is None and not (has_failed and asked.formulas.told[0])
    if must_be_whole and (missing := [name for name in columns if name not in given]):
        raise ValueError(
            f".constraints: {missing[0]!r} is missing; give its value, or null if it could not be computed"
        )
    return {columns.get(name, name): value for name, value in given.items()}


def _by_outputs(asked: Problem) -> str:
    return f'tell "outputs" by name: {", ".join(asked.formulas.needed[:20]) or "none is needed"}'
