"""How the models' arithmetic is run."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

_thread_pools = cache(ThreadpoolController)


@contextmanager
def plain_arithmetic() -> Iterator[None]:
    """One thread: the matrices are small, and threads would make their last bits depend on the machine.

    No warnings: a model that overflows is noticed by its values.
    """
    with _thread_pools().limit(limits=1), np.errstate(all="ignore"):
        yield
