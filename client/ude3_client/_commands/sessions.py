"""The commands that create, show and change sessions."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from ude3_client._client import Client
from ude3_client._commands.connection import connect, open_session, study_file
from ude3_client._commands.documents import read_definition
from ude3_client._commands.options import AsJson, Name, Url
from ude3_client._commands.report import print_front, print_status, print_table
from ude3_client._errors import InvalidRequest, Ude3Error
from ude3_client._records import Status


def create(
    file: Annotated[Path, Argument(metavar="FILE", help="A definition in JSON or TOML; - reads JSON from a pipe.")],
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    """Create a session from its definition, or join the one of that name."""
    with Client(url) as client:
        definition = {key: value for key, value in read_definition(file, client).items() if value is not None}
        _confirm(client.create_session(definition).status(), as_json)


def list_sessions(
    study: Annotated[str | None, Argument(metavar="[STUDY.toml]", help="List those beside this file.")] = None,
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    """List the sessions, each with its best result."""
    if study and not study_file(study):
        raise InvalidRequest(f"There is no study file {study}. Leave it out to list a server's sessions.")
    with connect(url, study or "") as (client, _):
        sessions = client.sessions()
    if as_json:
        print(json.dumps(sessions))
    elif sessions:
        print_table(["Name", "State", "Evaluations", "Failed", "Leased", "Best", ""], map(_summary, sessions))
    else:
        print(f"There is no session at {client.url}.")


def status(name: Name, url: Url = None, as_json: AsJson = False) -> None:
    """Show a session's progress and its best design."""
    with open_session(url, name) as session:
        print_status(session.status(), as_json)


def front(name: Name, url: Url = None, as_json: AsJson = False) -> None:
    """List the best trade-offs between several objectives."""
    with open_session(url, name) as session:
        page = session._request("GET", "front")
        members = page["trials"]
        while page["next"]:
            page = session._request("GET", "front", after=page["next"])
            members += page["trials"]
    if as_json:
        print(json.dumps({"trials": members, "hypervolume": page["hypervolume"], "reference": page["reference"]}))
    elif members:
        print_front(session.definition, members)
        if session.definition.get("noisy"):
            print("\nThese are single noisy results, and likely the luckiest. `ude3 status` shows the design to trust.")
    else:
        print(f"{session.name}: no result is feasible yet, so there is no front")


def pause(name: Name, url: Url = None, as_json: AsJson = False) -> None:
    """Hand out no more trials. Those that are running may still be told."""
    with open_session(url, name) as session:
        _confirm(session.pause(), as_json)


def resume(name: Name, url: Url = None, as_json: AsJson = False) -> None:
    """Hand out trials again."""
    with open_session(url, name) as session:
        _confirm(session.resume(), as_json)


def extend(
    name: Name,
    budget: Annotated[int, Argument(metavar="BUDGET", help="The new total.")],
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    """Raise a session's budget."""
    with open_session(url, name) as session:
        _confirm(session.extend(budget), as_json)


def delete(
    name: Name, url: Url = None, yes: Annotated[bool, Option("--yes", "-y", help="Do not ask first.")] = False
) -> None:
    """Remove a session with all of its results."""
    with open_session(url, name) as session:
        if not yes:
            held = session.status()
            what = f"{session.name} and its {held['evaluations'] + held['imported']} results"
            if not (sys.stdin and sys.stdin.isatty()):
                raise InvalidRequest(f"There is no terminal to ask on. Give --yes to delete {what}.")
            if not typer.confirm(f"Delete {what} for good?", err=True):
                raise Ude3Error("Nothing was deleted.")
        session.delete()
    print(f"{session.name}: deleted")


def _confirm(status: Status, as_json: bool) -> None:
    line = f"{status['name']}: {status['state']}, {status['evaluations']} of {status['budget']} evaluations"
    print(json.dumps(status) if as_json else line)


def _summary(session: dict[str, Any]) -> list[object]:
    counts = [f"{session['evaluations']}/{session['budget']}", session["failed"], session["leased"]]
    verdict = ["-", ""]
    if best := session["best"]:
        value = f"{session['objective']['name']} = {best['objective']:.6g}"
        verdict = [value, "feasible" if best["feasible"] else "INFEASIBLE"]
    return [session["name"], session["state"], *counts, *verdict]
