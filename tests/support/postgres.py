"""A real PostgreSQL, from Debian or conda-forge, on a socket in a temporary folder."""

import os
import secrets
import shutil
import subprocess
import tempfile
from pathlib import Path

import psycopg


def find_programs():
    """The folder of the server's programs, or None. Debian keeps it off the path."""
    if found := shutil.which("initdb"):
        return Path(found).resolve().parent
    installed = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    return max((each.parent for each in installed), key=lambda folder: float(folder.parent.name), default=None)


class Postgres:
    def __init__(self, durable=True):
        """One that is not `durable` is quicker, and outlives any crash but the machine's."""
        self._fsync = "on" if durable else "off"

    def __enter__(self):
        self._folder = Path(tempfile.mkdtemp(prefix="ude3-pg-"))
        self._user = "nobody" if os.geteuid() == 0 else None  # the server refuses to run as root
        if self._user:
            shutil.chown(self._folder, self._user)
        self._run("initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync")
        with (self._folder / "data/postgresql.conf").open("a") as settings:
            settings.write(f"listen_addresses = ''\nunix_socket_directories = '{self._folder}'\n")
            settings.write(f"fsync = {self._fsync}\n")
        self.start()
        return self

    def __exit__(self, *_):
        self._run("pg_ctl", "stop", "--mode=immediate", check=False)
        shutil.rmtree(self._folder)

    def new_database(self):
        """The URL of an empty database."""
        name = f"db_{secrets.token_hex(6)}"
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self._url(name)

    def program(self, name):
        """The path of psql, pg_dump and the like."""
        return str(find_programs() / name)

    def crash(self):
        """Stops without a checkpoint, so that the next start has to recover."""
        self._run("pg_ctl", "stop", "--mode=immediate")

    def start(self):
        self._run("pg_ctl", "start", "--timeout=300", f"--log={self._folder / 'log'}")

    def _url(self, database):
        return f"postgresql://postgres@/{database}?host={self._folder}"

    def _run(self, program, *arguments, check=True):
        command = [self.program(program), f"--pgdata={self._folder / 'data'}", *arguments]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        subprocess.run(command, user=self._user, cwd=self._folder, check=check, **quiet)
