"""What `ude3 run` says beside its result. It goes to standard error, so that --json stays clean."""

import sys

from ude3_client._plain import printable


def note(text: str) -> None:
    print(printable(text, keep="\n"), file=sys.stderr, flush=True)


def warn(text: str | None) -> None:
    if text:
        note(f"Warning: {text}")
