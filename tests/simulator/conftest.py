import json
import shlex
from dataclasses import dataclass

import pytest

from ude3.app.cli import app
from ude3_client._commands import run_app


@dataclass
class Ended:
    code: int
    out: str
    err: str

    @property
    def status(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Runs a command line of `ude3` in this process, which spares each its start."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        monkeypatch.setattr("sys.argv", shlex.split(line))
        with pytest.raises(SystemExit) as ending:
            run_app(app)
        return Ended(ending.value.code or 0, *capsys.readouterr())

    return run
