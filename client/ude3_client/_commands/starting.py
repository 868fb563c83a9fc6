"""`ude3 init`: a study file to start from."""

import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument

from ude3_client._errors import InvalidRequest

STUDY = """\
# Change this to fit your simulator. Then try it with `ude3 run` and --check, which spends no budget.
budget = 100                       # simulations in all
objective = "mass"                 # to maximize: { name = "gain", goal = "maximize" }

variables = [
  { name = "width", low = 0.1, high = 2 },
  { name = "depth", low = 1, high = 9 },
]

constraints = [
  { name = "stress", max = 250 },
]

[simulator]
# Each trial runs this in a folder of its own. ude3 reads the lines such as `mass = 3.2` that it prints.
command = [
  "awk", "-v", "w={{width}}", "-v", "d={{depth}}",
  'BEGIN { printf "mass = %.9g\\nstress = %.9g\\n", w * d, 6000 / (w * d * d) }',
]
# templates = ["model.inp"]        # copied into that folder, with {{width}} and {{depth}} filled in
# files = ["mesh.msh"]             # copied as they are
# output = "results.txt"           # read in place of what it prints
# timeout_seconds = 3600
"""


def init(
    path: Annotated[Path, Argument(metavar="[STUDY.toml]", help="The file to write.")] = Path("study.toml"),
) -> None:
    """Write a study file to start from."""
    if path.suffix.lower() != ".toml":
        raise InvalidRequest(f"A study file's name ends in .toml, such as {path.stem or 'study'}.toml.")
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(STUDY)
    except FileExistsError:
        raise InvalidRequest(f"{path} exists, and was left as it is. Give another name.") from None
    except OSError as error:
        raise InvalidRequest(f"Cannot write {path}: {error.strerror}.") from None
    print(f"Wrote {path}. It runs as it is: try `ude3 run {shlex.quote(str(path))} --check`.")
