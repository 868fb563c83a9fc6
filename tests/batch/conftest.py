import pytest

from tests.batch.slurm import Slurm, can_run_slurm
from tests.support.parts import require


@pytest.fixture(scope="session")
def _slurm():
    require(can_run_slurm(), "root, and apt install slurmctld slurmd slurm-client munge iproute2")
    with Slurm() as running:
        yield running


@pytest.fixture
def slurm(_slurm):
    """With no job queued or running."""
    yield _slurm
    _slurm.clear()
