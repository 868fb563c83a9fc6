"""Calls a Python function of the user's as the reader of a file.

It runs in a process of its own, so that it may print, change folder, crash or hang without harm to the run.
"""

import hashlib
import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ude3_client._errors import InvalidRequest
from ude3_client._simulator.inputs.scripts import with_helpers
from ude3_client._simulator.reading.findings import Mention
from ude3_client._simulator.reading.log import quotable

TIMEOUT_SECONDS = 600
_CALLER = Path(__file__).with_name("caller.py")


@dataclass(frozen=True, repr=False)
class Function:
    """`given` is the study's own text, such as `post.py:drag`."""

    given: str
    script: Path
    name: str

    def __repr__(self) -> str:
        """Changes with the script and those that it imports, since they decide what is read."""
        digest = hashlib.sha256()
        for script in with_helpers([self.script]):
            with suppress(OSError):
                digest.update(script.read_bytes().replace(b"\r\n", b"\n"))
        return f"{self.given!r} ({digest.hexdigest()[:8]})"

    def call(self, folder: Path, file: str) -> dict[str, Any]:
        """What it returned under "value", with each number as text, or else a "problem"."""
        command = [sys.executable, "-B", "-P", str(_CALLER), str(self.script), self.name, str(folder.resolve() / file)]
        try:
            ended = subprocess.run(
                command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=TIMEOUT_SECONDS, check=False
            )
        except subprocess.TimeoutExpired:
            return {"problem": f"did not return within {TIMEOUT_SECONDS} s"}
        try:
            answer: dict[str, Any] = json.loads(ended.stdout)
        except ValueError:
            said = ended.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            return {"problem": f"ended with code {ended.returncode}, and returned nothing. {said}"}
        return answer

    def mentions(self, answer: dict[str, Any], output: str, *, takes_lists: bool) -> Iterator[Mention]:
        value, problem = answer.get("value"), answer.get("problem", "")
        if isinstance(value, dict):
            spellings = {name.lower(): name for name in value} | {name: name for name in value}
            name = spellings.get(output) or spellings.get(output.lower())
            problem = "" if name else f"returned no {output!r}, only {', '.join(value) or 'an empty mapping'}"
            value = value.get(name)
        if isinstance(value, list) and not (takes_lists and value):
            problem = f"returned {len(value)} values" + "; say which with take" * bool(value)
        for each in [None] if problem else value if isinstance(value, list) else [value]:
            if isinstance(each, str):
                yield Mention(each, "", None, f"{self.given} returned {each}")
            else:
                yield Mention("", quotable(f"{self.given} {problem or 'returned no number'}"), None, self.given)


def parse_function(given: object, where: str, home: Path) -> Function:
    script, _, name = given.rpartition(":") if isinstance(given, str) else ("", "", "")
    if not (script.endswith(".py") and name.isidentifier()):
        raise InvalidRequest(f'{where} must be a Python file and a function in it, such as "post.py:drag"')
    with suppress(OSError, ValueError):
        if (home / script).is_file():
            return Function(f"{script}:{name}", (home / script).resolve(), name)
    raise InvalidRequest(f"{where} needs {script}, which is not there; give its path from the study file's folder")
