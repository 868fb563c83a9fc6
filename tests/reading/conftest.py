import shutil

import pytest

from ude3_client._simulator.reading import Reader


@pytest.fixture(scope="session")
def findings(tmp_path_factory):
    """Reads a folder that holds only `files`, a text for standard output or a table of names and contents."""
    folder = tmp_path_factory.mktemp("reading") / "trial"

    def findings(files, needed=("mass",), **settings):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        for name, content in (files if isinstance(files, dict) else {"stdout.log": files}).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return Reader(settings).read(folder, needed)

    return findings


@pytest.fixture(scope="session")
def read(findings):
    def read(files, name="mass", **source):
        source = {key: value for key, value in source.items() if value is not None}
        return findings(files, [name], outputs={name: source}).readings[name]

    return read
