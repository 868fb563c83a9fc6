"""The report's first paragraph: which design it is about, and whether that design keeps its limits."""

from dataclasses import dataclass
from itertools import accumulate, compress

import numpy as np

from ude3.insight.analysis.sentences import with_error
from ude3.insight.estimates import Figure, figures
from ude3.insight.report.record import Record
from ude3.insight.report.words import clipped, counted, listed, shown
from ude3.problem.noise import FEASIBLE_ENOUGH
from ude3.problem.problem import Problem
from ude3.sessions.replies import Trial

VARIABLES, LIMITS = 6, 4  # that are named
SETTINGS_LENGTH = 160  # in characters, so that long names leave a paragraph that can be read


@dataclass(frozen=True)
class Summary:
    design: str
    verdict: str = ""
    is_warning: bool = False


def summary(record: Record) -> Summary:
    problem, best = record.problem, record.status["best"]
    if not best:
        return Summary("There is no usable result yet, so there is no design to name.")
    objectives = [f"{clipped(name)} = {_figure(each)}" for name, each in figures(problem, best)[0].items()]
    design = f"{_role(record, best)} is trial {best['id']}, with {_settings(problem, best)}."
    gives = "is estimated to give" if "estimate" in best else "gives"
    return Summary(f"{design} It {gives} {listed(objectives, len(objectives), 'objective')}.", *_verdict(problem, best))


def broken(problem: Problem, trial: Trial) -> list[str]:
    """The constraints that a design breaks; under noise, by their estimates."""
    values = np.array([each.value for each in figures(problem, trial)[1].values()], dtype=float)
    return list(compress(problem.constraint_names, problem.limits.excess(values) > 0))


def _role(record: Record, best: Trial) -> str:
    if "estimate" in best and not record.front_size:
        return "The design to trust most" if not broken(record.problem, best) else "The most promising design"
    if not best["feasible"]:
        return "No usable result keeps every limit. The closest"
    if record.front_size > 1:
        return f"The front has {counted(record.front_size, 'design')}, and the most balanced"
    return "The only design on the front" if record.front_size else "The best design found"


def _settings(problem: Problem, best: Trial) -> str:
    """Choices come first, since they say most about what kind of design it is."""
    variables = sorted(problem.definition.variables, key=lambda each: (each.only_value is not None, not each.choices))
    settings = [f"{clipped(each.name)} = {clipped(shown(best['params'][each.name]))}" for each in variables]
    fitting = sum(length <= SETTINGS_LENGTH for length in accumulate(map(len, settings[:VARIABLES])))
    return listed(settings, max(fitting, 1), "variable")


def _verdict(problem: Problem, best: Trial) -> tuple[str, bool]:
    """The sentence, and whether it is a warning."""
    if not problem.constraint_names:
        return "The study has no constraints.", False
    names = [clipped(name) for name in broken(problem, best)]
    claim = (
        f"breaks the {'limits' if names[1:] else 'limit'} on {listed(names, LIMITS, 'constraint')}"
        if names
        else "keeps every limit"
    )
    if not problem.definition.noisy:
        return f"It {claim}.", bool(names)
    if "estimate" not in best:
        return f"In one noisy result, it {claim}.", True
    if (chance := best["estimate"]["feasible_probability"]) is None:
        return f"By the estimates it {claim}, but there are too few results to say how sure that is.", True
    odds = "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"
    sentence = f"By the estimates it {claim}. The chance that it truly keeps every limit is {odds}."
    return sentence, bool(names) or chance < FEASIBLE_ENOUGH


def _figure(figure: Figure) -> str:
    return with_error(figure.value, figure.error) if figure.value is not None and figure.error else shown(figure.value)
