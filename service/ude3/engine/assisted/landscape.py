"""The models around one point: of the outputs, and of where simulations fail."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Floats
from ude3.engine.assisted.history import Results
from ude3.engine.assisted.model import Model, fit, neighbourhood_size


@dataclass(frozen=True)
class Landscape:
    outputs: Model
    hazard: Model | None  # above 0 where a trial is expected to fail


def survey(results: Results, centre: Floats) -> Landscape | None:
    size = neighbourhood_size(len(centre))
    around = results.nearest(centre, size)
    has_failures = not around.alive.all()
    near = results[results.alive].nearest(centre, size) if has_failures else around
    if (outputs := fit(centre, near.unit, near.outputs)) is None:
        return None
    hazard = fit(centre, around.unit, np.where(around.alive, -1.0, 1.0)[:, None]) if has_failures else None
    return Landscape(outputs, hazard)
