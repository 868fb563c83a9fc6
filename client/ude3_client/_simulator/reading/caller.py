"""A script: `caller.py SCRIPT FUNCTION FILE` calls the function with the file's path, and prints the answer as JSON."""

import importlib.util
import json
import os
import sys
import traceback
from collections.abc import Iterable
from pathlib import Path
from typing import Any


def answer(script: Path, name: str, file: Path) -> dict[str, Any]:
    sys.path.insert(0, str(script.parent))
    sys.argv = [str(script)]
    spec = importlib.util.spec_from_file_location(script.stem, script)
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(script.stem, module)
    try:
        spec.loader.exec_module(module)
        if not callable(function := getattr(module, name, None)):
            return {"problem": f"does not exist: {script.name} defines no function {name}"}
        return {"value": _as_texts(function(file))}
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(script)]
        place = f" in line {lines[-1]}" if lines else ""
        return {"problem": f"raised {type(error).__name__}{place}: {error}"}


def _as_texts(value: Any) -> Any:
    """Numbers as text, which keeps NaN and every digit. What is no real number becomes None."""
    if hasattr(value, "items"):
        return {str(name): _as_texts(each) for name, each in value.items()}
    if hasattr(value, "tolist"):  # NumPy's arrays and scalars
        value = value.tolist()
    if isinstance(value, str | bytes | bool | complex | set):
        return None
    if isinstance(value, Iterable):
        return [_as_texts(each) for each in value]
    return repr(float(value)) if hasattr(value, "__float__") else None


if __name__ == "__main__":
    with os.fdopen(os.dup(1), "w") as answers:
        os.dup2(2, 1)  # whatever the function prints must not mix with the answer
        json.dump(answer(Path(sys.argv[1]), sys.argv[2], Path(sys.argv[3])), answers)
