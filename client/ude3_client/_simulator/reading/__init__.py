"""Reads the numbers that a simulator left in a trial's folder: each one rightly, or not at all and with the cause."""

from ude3_client._simulator.reading.findings import Findings, Reading
from ude3_client._simulator.reading.log import last_lines
from ude3_client._simulator.reading.reader import Reader
from ude3_client._simulator.reading.settings import KEYS

__all__ = ["KEYS", "Findings", "Reader", "Reading", "last_lines"]
