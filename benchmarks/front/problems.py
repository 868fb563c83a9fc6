"""The problems, all from pymoo, in three sets."""

from typing import Any

from pymoo.problems import get_problem

Arguments = dict[str, int]

# Each set maps a name to pymoo's arguments. What follows a hyphen only tells two sizes of one problem apart.
ENGINEERING: dict[str, Arguments] = {
    "bnh": {},
    "osy": {},
    "tnk": {},
    "truss2d": {},
    "welded_beam": {},
    "carside": {},
    "ctp1": {},
    "c2dtlz2": {"n_var": 7},
}
TUNING: dict[str, Arguments] = {
    "zdt1": {"n_var": 20},
    "zdt2": {"n_var": 8},
    "zdt4": {"n_var": 3},  # rugged
    "wfg2": {"n_var": 6, "n_obj": 2},  # disconnected
    "wfg5": {"n_var": 6, "n_obj": 2},  # deceptive
    "dtlz2-5": {"n_var": 8, "n_obj": 5},
    "mw2": {"n_var": 4},  # rugged, with a narrow feasible region
    "ctp7": {"n_var": 3},  # disconnected by its constraint
}
# No setting of the search may be chosen by looking at these.
HELD_OUT: dict[str, Arguments] = {
    "zdt3": {"n_var": 10},  # disconnected
    "zdt6": {"n_var": 6},  # most of the box maps to one end
    "kursawe": {},  # rugged and disconnected
    "wfg4": {"n_var": 6, "n_obj": 2},  # rugged
    "wfg9": {"n_var": 6, "n_obj": 3},  # rugged and deceptive
    "dtlz7": {"n_var": 8, "n_obj": 3},  # four separate patches
    "ctp2": {},  # disconnected by its constraint
    "mw7": {"n_var": 5},  # a narrow, wavy feasible band
}
SETS = {"engineering": ENGINEERING, "tuning": TUNING, "held-out": HELD_OUT}
PROBLEMS = ENGINEERING | TUNING | HELD_OUT


def load(name: str) -> Any:
    return get_problem(name.partition("-")[0], **PROBLEMS[name])
