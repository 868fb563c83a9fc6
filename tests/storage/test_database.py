import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from types import SimpleNamespace

import psutil
import psycopg
import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import exc, inspect

from tests.support.servers import wait_until
from tests.support.service import Service
from ude3.storage.address import parse_address
from ude3.storage.convoy import Convoy
from ude3.storage.database import Database
from ude3.storage.errors import StorageError, Unavailable
from ude3.storage.migrate import migrate
from ude3.storage.tables import metadata


@pytest.fixture
def database(database_url):
    with closing(Database(database_url)) as database:
        migrate(database)
        yield database


def test_the_migrated_schema_equals_the_declared_one(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        for table in metadata.tables.values():  # what Alembic does not compare
            found = inspect(connection)
            assert [column["name"] for column in found.get_columns(table.name)] == table.columns.keys()
            assert found.get_pk_constraint(table.name)["constrained_columns"] == table.primary_key.columns.keys()
            checks = {check.name for check in table.constraints if hasattr(check, "sqltext")}
            assert {check["name"] for check in found.get_check_constraints(table.name)} == checks


def test_the_database_itself_refuses_to_overspend(database_url):
    service = Service(database_url)
    service.create(budget=5)
    with pytest.raises(exc.IntegrityError), service.sessions.database.write("any") as connection:
        connection.exec_driver_sql("UPDATE sessions SET proposed = 6")


def test_a_database_from_a_newer_release_is_refused(database):
    with database.write("any") as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(StorageError, match=r"newer release.*Upgrade ude3"):
        migrate(database)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("CREATE TABLE alembic_version (version_num); INSERT INTO alembic_version VALUES ('9999')", "newer release"),
        ("CREATE TABLE results (x)", "another program's table 'results'"),
        (None, "not a database"),
    ],
)
def test_a_file_that_is_not_ours_is_left_untouched(tmp_path, script, message):
    file = tmp_path / "other.db"
    file.write_text("" if script else "some notes\n" * 50)
    if script:
        with closing(sqlite3.connect(file)) as connection:
            connection.executescript(script)
    before = file.read_bytes()
    with pytest.raises(StorageError, match=message):
        migrate(Database(str(file)))
    assert file.read_bytes() == before


@pytest.mark.parametrize(
    ("file_system", "journal"),
    [("ext4", "wal"), ("nfs4", "delete"), ("fuse.sshfs", "delete"), ("fuse.ceph-fuse", "delete")],
)
def test_sqlite_syncs_every_commit_and_avoids_its_log_on_a_network(tmp_path, monkeypatch, caplog, file_system, journal):
    mounts = [
        SimpleNamespace(mountpoint="/", fstype="xfs"),
        SimpleNamespace(mountpoint=str(tmp_path), fstype=file_system),
    ]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: mounts)
    service = Service(str(tmp_path / "ude3.db"))
    service.create()
    service.finish()
    with service.sessions.database.read() as connection:
        assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == journal
        assert connection.exec_driver_sql("PRAGMA synchronous").scalar() >= 2
    assert ("network file system" in caplog.text) == (journal == "delete")


def test_postgres_commits_are_durable_even_where_the_default_is_not(postgres):
    url = postgres.new_database() + "&options=-csynchronous_commit%3Doff"
    with closing(Database(url)) as database, database.read() as connection:
        assert connection.exec_driver_sql("SHOW synchronous_commit").scalar() == "on"


def test_postgres_keeps_the_better_of_two_close_results_even_where_it_rounds_by_default(postgres):
    service = Service(postgres.new_database() + "&options=-cextra_float_digits%3D0")
    service.create()
    better, worse = service.ask(2)
    for trial, mass in ((better, 1 - 3e-16), (worse, 1 - 1e-16)):
        service.tell({"id": trial["id"], "objective": mass, "constraints": [0]})
    assert service.status()["best"]["id"] == better["id"]


@pytest.mark.parametrize("ours", ["SELECT %(n)s::int + 1", "SELECT %(n)s::int + 2"])
def test_a_connection_that_a_pooler_has_swapped_runs_no_other_statement_and_names_the_cure(postgres, ours):
    with closing(Database(postgres.new_database())) as database:
        with database.read() as connection:
            convoy = connection.info["convoy"]
            assert convoy.query("SELECT %(n)s::int + 1", {"n": 5}) == [(6,)]
        convoy.connection.execute("DEALLOCATE ALL")  # it now looks like a connection that another client has used
        Convoy(convoy.connection).query("SELECT %(n)s::int + 2", {"n": 5})
        with pytest.raises(StorageError, match="Use session pooling"), database.read():
            convoy.query(ours, {"n": 5})


def test_a_connection_that_lost_its_prepared_statements_is_not_used_again(postgres):
    service = Service(postgres.new_database())
    service.create()
    with closing(service.sessions.database) as database:
        database.close()
        service.status()
        with database.read() as connection:
            connection.exec_driver_sql("DEALLOCATE ALL")
        with pytest.raises(Unavailable):
            service.status()
        assert service.ask(1)


@pytest.mark.parametrize("is_written_meanwhile", [False, True])
def test_the_first_write_after_a_read_only_spell_succeeds(postgres, is_written_meanwhile):
    service = Service(url := postgres.new_database())
    service.create()
    with closing(service.sessions.database) as database, psycopg.connect(url, autocommit=True) as admin:
        admin.execute(f"ALTER DATABASE {database.url.database} SET default_transaction_read_only = on")
        database.close()
        with pytest.raises(Unavailable, match="is read-only"):
            database.check_writable()
        if is_written_meanwhile:
            with pytest.raises(Unavailable, match="read-only"):
                service.ask(1)
        assert service.status()["best"] is None
        admin.execute(f"ALTER DATABASE {database.url.database} RESET default_transaction_read_only")
        assert service.ask(1)
        database.check_writable()


def test_a_connection_that_turned_read_only_is_not_used_again(postgres):
    service = Service(postgres.new_database())
    with closing(service.sessions.database) as database:
        with database.read() as connection:
            connection.exec_driver_sql("SET default_transaction_read_only = on")
        with pytest.raises(Unavailable, match="read-only"):
            service.create()
        service.create()


def test_of_several_hosts_none_is_taken_that_refuses_writes(postgres):
    url = postgres.new_database()
    url += f",{url.rpartition('=')[2]}&port=5432,5432"
    with closing(Database(url)) as database:
        database.check_writable()
    read_only = Database(f"{url}&options=-cdefault_transaction_read_only%3Don")
    with pytest.raises(Unavailable, match="session is read-only"), read_only.read():
        pass


def test_writers_that_wait_for_one_session_leave_the_connections_to_others(postgres):
    def write(session):
        arrived.append(session)
        with database.write(session) as connection:
            return connection.exec_driver_sql("SELECT 1").scalar()

    arrived = []
    with closing(Database(postgres.new_database())) as database, ThreadPoolExecutor(50) as threads:
        with database.write("busy"):
            waiting = [threads.submit(write, "busy") for _ in range(50)]
            wait_until(lambda: len(arrived) == 50)
            assert write("another") == 1
            assert database.engine.pool.checkedout() == 1
            assert not any(each.done() for each in waiting)
        assert [each.result() for each in waiting] == [1] * 50


@pytest.mark.parametrize("condition", ["id = 700", "sequence = 700", "sequence > 1490", "id IN (7, 700)"])
def test_postgres_does_not_scan_a_session_that_is_newer_than_its_statistics(unanalysed, condition):
    with unanalysed.read() as connection:
        query = f"EXPLAIN SELECT * FROM results WHERE session_id = 2 AND {condition}"
        plan = connection.exec_driver_sql(query).scalars().all()
    assert any("Index Cond" in line and f"({condition.split()[0]} " in line for line in plan), plan


@pytest.fixture(scope="module")
def unanalysed(postgres):
    service = Service(postgres.new_database())
    for service.name in ("old", "new"):
        with service.sessions.database.write("any") as connection:
            connection.exec_driver_sql("ALTER TABLE results SET (autovacuum_enabled = off); ANALYZE results")
        service.create(budget=1500, algorithm="paper")
        service.finish()
    with closing(service.sessions.database) as database:
        yield database


@pytest.mark.parametrize("scheme", ["postgres", "postgresql", "postgresql+psycopg", "postgresql+psycopg2"])
def test_every_usual_spelling_of_postgres_is_accepted(scheme):
    url = parse_address(f"{scheme}://me:50%25@127.0.0.1/ude3")
    assert (url.drivername, url.password) == ("postgresql+psycopg", "50%")


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://me:hunter2@127.0.0.1:1/ude3",
        "postgresql://me@127.0.0.1:1/ude3?password=hunter2",
        "postgresql://me:a@hunter2@127.0.0.1:1/ude3",
        "postgresql://me:hunter2/ude3",
        "postgresql:/me:hunter2@127.0.0.1:1/ude3",
        "mysql://me:hunter2@127.0.0.1:1/ude3",
        "host=127.0.0.1 password=hunter2",
        "postgresql://me:hunter2@/ude3?host=127.0.0.1&port=one",
        "postgresql://me:hunter2@/ude3?host=127.0.0.1,127.0.0.1&port=1",
        "~no-such-user/ude3.db",
        "sqlite://",
        "/no/such/folder/ude3.db",
    ],
)
def test_an_unusable_address_is_refused_without_its_password(address):
    with pytest.raises(StorageError) as refusal:
        migrate(Database(address))
    assert "hunter2" not in str(refusal.value)
