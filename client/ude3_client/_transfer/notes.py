"""What a row says beside its values, within the server's limits, so that no batch is refused after others went in."""

import json
import math
from contextlib import suppress
from typing import Any

from ude3_client._results import INFO_BYTES
from ude3_client._transfer.numerals import NOT_AVAILABLE

WORKER_LENGTH = 200
NESTING = 32


def read_error(value: Any, *, has_failed: bool) -> str | None:
    if has_failed and isinstance(value, str) and value:
        return value  # even "None", which is how some exceptions print
    if is_absent(value):
        return "Imported as failed, with no reason given." if has_failed else None
    return str(value)


def read_worker(value: Any) -> str | None:
    if value in (None, "") or (isinstance(value, float) and math.isnan(value)):
        return None
    if len(str(value)) > WORKER_LENGTH:
        raise ValueError(f"worker is over {WORKER_LENGTH} characters long; shorten it")
    return str(value)


def read_info(value: Any) -> dict[str, Any] | None:
    if is_absent(value):
        return None
    if isinstance(value, str) and value.lstrip().startswith("{"):
        with suppress(ValueError, RecursionError):
            value = json.loads(value)
    info = value if isinstance(value, dict) else {"note": value}
    if _is_deeper(info, NESTING):
        raise ValueError(f"info is nested more than {NESTING} levels deep; flatten it")
    kept = json.loads(json.dumps(info), parse_constant=lambda _: None)  # the server measures NaN as null
    if (size := len(json.dumps(kept, ensure_ascii=False).encode(errors="replace"))) > INFO_BYTES:
        raise ValueError(f"info has {size} bytes, over the limit of {INFO_BYTES}; give a file's path instead")
    return info


def _is_deeper(value: Any, levels: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    items = value.values() if isinstance(value, dict) else value
    return levels == 0 or any(_is_deeper(item, levels - 1) for item in items)


def is_absent(value: Any) -> bool:
    """Empty, or one of the marks that pandas, R and databases leave in an empty cell."""
    return value is None or (isinstance(value, str | float) and str(value).strip().lower() in NOT_AVAILABLE)
