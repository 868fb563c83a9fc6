"""The SDK of ude3, an ask/tell optimizer service. Start with `Client`."""

from ude3_client._client import Client
from ude3_client._errors import (
    Conflict,
    InvalidRequest,
    NotFound,
    ServerUnavailable,
    TooManyFailures,
    TrialFailed,
    Ude3Error,
    Unauthorized,
)
from ude3_client._records import Result, Status, Trial, TrialRecord
from ude3_client._session import Session
from ude3_client._version import __version__

__all__ = [
    "Client",
    "Conflict",
    "InvalidRequest",
    "NotFound",
    "Result",
    "ServerUnavailable",
    "Session",
    "Status",
    "TooManyFailures",
    "Trial",
    "TrialFailed",
    "TrialRecord",
    "Ude3Error",
    "Unauthorized",
    "__version__",
]
