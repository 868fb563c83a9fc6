"""What every preset offers."""

from dataclasses import dataclass
from typing import Protocol

from ude3.engine.arrays import Floats, Trials


@dataclass(frozen=True)
class Demand:
    """The circumstances of a proposal."""

    starts: Trials  # starting points that have not gone out yet
    room: int  # trials left in the budget
    budget: int
    running: Trials  # those that await a result
    wanted: int | None  # trials asked for, where the size of a proposal may depend on it


class Search(Protocol):
    @property
    def exhausted(self) -> bool:
        """Whether every design that exists has been proposed."""

    def propose(self, demand: Demand) -> Trials: ...

    def absorb(self, trials: Trials, outputs: Floats, spent: float) -> None:
        """Takes results in. Those without a slot were made elsewhere. `spent` is the budget's share used."""

    def recall(self, genes: Floats, outputs: Floats, spent: float) -> None:
        """Gives a fresh search the results of an earlier one, a page at a time, so that it goes on from them.

        Their genes may lie outside the box. Such a result teaches, and is never a member or the best.
        """

    def avoid(self, genes: Floats) -> None:
        """Names designs that are being simulated, or that were and have nothing to teach."""

    def forget(self, genes: Floats) -> None:
        """Names designs that it proposed and that will not be simulated, so that it may propose them again."""

    def diagnostics(self) -> dict[str, object]: ...
