"""Reading a command's input from a file, or from standard input."""

import json
import sys
from pathlib import Path
from typing import Any

from ude3_client._client import Client
from ude3_client._errors import InvalidRequest
from ude3_client._formats.text import read_text

STANDARD_INPUT = Path("-")
JSON_BYTES = 32 * 2**20  # the server's limit on a body


def read_definition(file: Path, client: Client) -> dict[str, Any]:
    """Fields in JSON or TOML. A study file is a whole definition, so what it leaves out is null."""
    from ude3_client._simulator.running.joining import fields_to_send
    from ude3_client._simulator.study import load_study, read_toml

    if file.suffix.lower() != ".toml":
        fields = read_json(file)
    elif "simulator" in (fields := read_toml(file)):
        fields = fields_to_send(client, load_study(file))
    if not isinstance(fields, dict):
        raise InvalidRequest(f'{file} must hold an object, such as {{"variables": {{"x": [0, 1]}}, "budget": 100}}.')
    return fields


def read_json(file: Path) -> Any:
    source = "Standard input" if file == STANDARD_INPUT else file
    data = _read(file)
    if len(data) > JSON_BYTES:
        raise InvalidRequest(f"{source} is over {JSON_BYTES >> 20} MiB. Send it in smaller parts.")
    text = read_text(data)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        line = text.split("\n")[error.lineno - 1][max(error.colno - 200, 0) : error.colno + 200].strip()
        cause = f"{error.msg} at line {error.lineno}, column {error.colno}: {line}" if text.strip() else "it is empty"
        raise InvalidRequest(f"{source} is not JSON: {cause}") from None
    except (RecursionError, ValueError):
        raise InvalidRequest(f"{source} nests too deeply or holds too long a number.") from None


def _read(file: Path) -> bytes:
    if file == STANDARD_INPUT:
        if not sys.stdin or sys.stdin.isatty():
            raise InvalidRequest("Name a file of JSON, or pipe it in.")
        return sys.stdin.buffer.read(JSON_BYTES + 1)
    try:
        with file.open("rb") as stream:
            return stream.read(JSON_BYTES + 1)
    except OSError as error:
        raise InvalidRequest(f"Cannot read {file}: {error.strerror}.") from None
