"""Which limits are said to bind. The models have a say only while the design's own values leave room for doubt."""

from ude3.insight.analysis.near.models import Unsupported
from ude3.insight.analysis.near.prices import UNSETTLED, Price

# The most room with which a limit may be said to bind.
IF_VAGUE = 0.05  # on the word of models that are too rough to price it
IF_SHARP = 0.1  # on the word of models that can
AMPLE = 0.25  # under noise or among steps, where a search cannot come close
IN_DOUBT = "The results near this design are too few, too rough or too noisy to show what holds it back."
OVERRULED = (
    "The results around this design point to a limit that it is well clear of. "
    "Its result may be an outlier, or the search may not have settled."
)
RULES_OUT = "That leaves room, but this limit alone rules out a better result."


def confirmed(price: Price, room: float, noisy: bool) -> Price:
    """What the models expect, checked against the room that the design really has.

    An outlier bends the models until a short step seems to reach any limit. A noisy search keeps its distance from
    the limits that hold it back, and seldom gets a sharp price for them. Prices are solved for together, so
    if a limit with a sharp one is overruled, none of them stands.
    """
    if not price.binding or room <= (AMPLE if noisy else IF_SHARP if price.is_sharp else IF_VAGUE):
        return price
    if price.is_sharp:
        raise Unsupported(OVERRULED)
    if price.why == UNSETTLED:
        return Price(price.upper, False, why=UNSETTLED)
    if price.price is None and room <= AMPLE:
        return Price(price.upper, False, why=IN_DOUBT)
    return Price(price.upper, False, 0.0, 0.0)


def among_steps(upper: bool, room: float, is_near: bool, blocks: bool, why: str) -> Price:
    """In steps, no limit is quite reached. `blocks` says that this one alone rules out a better result."""
    if is_near or (blocks and room <= AMPLE):
        return Price(upper, True, why=why)
    return Price(upper, False, why=RULES_OUT) if blocks else Price(upper, False, 0.0, 0.0)
