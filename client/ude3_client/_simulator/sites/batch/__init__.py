"""One batch job for each trial, on Slurm, PBS or SGE. A compute node needs only bash and the shared folder."""

from ude3_client._simulator.sites.batch.cluster import open_site
from ude3_client._simulator.sites.batch.leftovers import left_behind
from ude3_client._simulator.sites.batch.table import check_table

__all__ = ["check_table", "left_behind", "open_site"]
