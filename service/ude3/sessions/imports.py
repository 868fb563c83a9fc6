"""Evaluations made elsewhere. They use no budget, and importing them again adds nothing."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import bindparam, select

from ude3.problem import limits
from ude3.sessions import facts, results, told
from ude3.sessions.codec import Codec
from ude3.sessions.errors import Invalid
from ude3.sessions.replies import ImportReceipt
from ude3.sessions.requests import Imported
from ude3.sessions.session import Session
from ude3.sessions.told import Evaluation
from ude3.storage import tables
from ude3.storage.statements import Record, Statement

_NOT_FINITE = "not a finite number."  # how the error ends that `told.first_unreal` gives
_result = tables.results.c
_ARRIVED = Statement(
    select(_result.x, _result.outputs, _result.error, _result.unreal).where(
        _result.session_id == bindparam("session"),
        _result.sequence > bindparam("start"),
        _result.sequence <= bindparam("end"),
    )
)


class Entry(NamedTuple):
    x: bytes
    evaluation: Evaluation
    source: Imported


def admit_labels(session: Session, imported: Sequence[Imported]) -> None:
    """Lets the session store choices that its definitions never had, as the export of a revised one may hold."""
    names, labels = session.codec.names, dict(session.codec.names.labels)
    for result in imported:
        design = dict(zip(session.problem.variable_names, result.x or (), strict=False)) or result.params or {}
        for name, known in labels.items():
            if isinstance(label := design.get(name), str) and label not in known and len(known) < 2 * limits.CHOICES:
                labels[name] = [*known, label]
    if labels != names.labels:
        session.adopt(Codec(replace(names, labels=labels), session.problem))


def prepare(session: Session, imported: Sequence[Imported], *, keep_outside: bool) -> list[Entry]:
    designs = []
    for index, result in enumerate(imported):
        try:
            designs.append(_design(session, result, keep_outside))
        except ValueError as error:
            place = f"results[{index}].{'params' if result.x is None else 'x'}"
            raise Invalid(f"{place} {error}. Mend or remove that result. Nothing was imported.") from None
    evaluations = told.read(session, imported, [session.row.revision] * len(imported))
    return list(map(Entry, session.codec.pack_listed(designs), evaluations, imported))


def known(session: Session, entries: list[Entry], after: int) -> Counter[Hashable]:
    """The results at these designs that arrived after that `sequence`."""
    # Sifted here, since SQLite takes a second to bind thousands of parameters, and old releases refuse to.
    designs = {entry.x for entry in entries}
    found: Counter[Hashable] = Counter()
    for start, end in facts.spans(session, after, session.row.recorded):
        for x, outputs, error, unreal in _ARRIVED.rows(
            session.connection, session=session.row.id, start=start, end=end
        ):
            if (x := session.codec.widened(x)) in designs:
                stored = told.stored(session, {"outputs": outputs, "error": error, "unreal": unreal})
                found[identity := _identity(session, x, stored)] += 1
                if identity != (x, None) and not all(map(math.isfinite, stored.numbers.values())):
                    found[x, _NOT_FINITE] += 1
    return found


def store(session: Session, entries: list[Entry], held: Counter[Hashable]) -> ImportReceipt:
    """Counts copies, so that an export which repeats a result imports whole, and still only once."""
    row, new = session.row, []
    common: Record = {"session_id": row.id, "revision": row.revision, "evaluations": row.evaluations}
    common |= {"created_at": session.now, "generation": None, "attempt": 0, "leased_at": None}
    for x, evaluation, source in entries:
        identity = _identity(session, x, evaluation)
        if held[identity] <= 0 and (evaluation.error or "").endswith(_NOT_FINITE):
            identity = x, _NOT_FINITE  # exported as failed, before a revision dropped the output that failed it
        held[identity] -= 1
        if held[identity] < 0:
            own = {"id": row.next_id, "x": x, "worker": source.worker, "retracted": source.retracted}
            new.append(common | told.columns(session, evaluation) | own)
            row.next_id += 1
            row.retracted += source.retracted is not None
    row.imported += len(new)
    results.store(session, new)
    return {"imported": len(new), "duplicates": len(entries) - len(new)}


def _design(session: Session, result: Imported, keep_outside: bool) -> list[float | str]:
    definition = session.problem.definition
    design = definition.in_order(result.params or {}) if result.x is None else result.x
    if not keep_outside or len(design) != len(definition.variables):
        definition.check_design(design := definition.snapped(design))
    for variable, value in zip(definition.variables, design, strict=True) if keep_outside else ():
        labels = session.codec.names.labels.get(variable.name)
        if value not in labels if labels else isinstance(value, str):
            raise ValueError(f"has {variable.name} = {value!r}, which {variable.objection(value)}")
    return design


def _under_present_names(session: Session, evaluation: Evaluation) -> Evaluation:
    """A result may hold a renamed output under its old name, its new one, or both as an export does."""
    if not (renamed := session.problem.definition.renamed):
        return evaluation
    needed = session.problem.formulas.needed
    numbers = {name: value for name, value in evaluation.numbers.items() if name not in renamed or name in needed}
    for old, new in renamed.items():
        if old in evaluation.numbers:
            numbers.setdefault(new, evaluation.numbers[old])
    return evaluation._replace(numbers=numbers)


def _identity(session: Session, x: bytes, evaluation: Evaluation) -> Hashable:
    """Further outputs do not make a result another one, since a file may or may not have columns for them."""
    evaluation = _under_present_names(session, evaluation)
    if not told.is_real(session, evaluation):
        return x, None
    needed = {
        name: value for name in session.problem.formulas.needed if (value := evaluation.numbers.get(name)) is not None
    }
    is_whole = len(needed) == len(session.problem.formulas.needed)
    return x, (evaluation._replace(numbers=needed) if is_whole else evaluation).identity
