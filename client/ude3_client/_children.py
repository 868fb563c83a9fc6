"""Starting the SDK's own helper processes."""

import json
import subprocess
import sys
from typing import Any

_BOOTSTRAP = "import json, sys; sys.path[:] = json.loads(sys.argv.pop()); from {0} import main; main()"


def start_child(module: str, **streams: Any) -> "subprocess.Popen[bytes]":
    """Runs a module's `main` with this process's import path.

    Unlike multiprocessing, this neither forks nor imports the user's script again, so it needs no main guard.
    The child has its own session: Ctrl-C reaches only the parent, which decides what becomes of it.
    """
    command = [sys.executable, "-P", "-c", _BOOTSTRAP.format(module), json.dumps(list(map(str, sys.path)))]
    return subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True, **streams)
