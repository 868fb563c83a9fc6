"""The commands that change a live session's question, or the results that count."""

import json
import re
import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ude3_client._commands.connection import connect, open_session
from ude3_client._commands.documents import STANDARD_INPUT, read_definition
from ude3_client._commands.options import AsJson, Name, Url
from ude3_client._commands.report import best_in_a_line
from ude3_client._commands.transfer import DecimalMark
from ude3_client._errors import InvalidRequest
from ude3_client._plain import printable
from ude3_client._session import Session

BATCH = 10_000  # the server's limit on one request

Ids = Annotated[list[str], Argument(metavar="ID...", help="Trials, or ranges such as 1-30.", show_default=False)]


def revise(
    name: Name,
    file: Annotated[
        Path | None,
        Argument(
            metavar="[FILE]", help="A study file, or any fields in JSON or TOML. [default: NAME, if it is a study]"
        ),
    ] = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Only say what it would do.")] = False,
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    """Change a session's definition, and keep its results."""
    if file is None and not name.lower().endswith(".toml"):
        raise InvalidRequest('Name a file with the fields to change, such as {"stop": {"stall": 50}}.')
    from ude3_client._simulator.running.joining import describe

    with connect(url, name) as (client, stored_as):
        session, fields = client.session(stored_as), read_definition(file or Path(name), client)
        if reserved := fields.keys() & {"self", "dry_run", "expect"}:
            raise InvalidRequest(f"{min(reserved)!r} is not a field of a definition; leave it out.")
        reply = session.revise(dry_run, **fields)
    if as_json:
        print(json.dumps(reply))
    elif not reply["changes"]:
        print(f"{session.name}: nothing would change")
    else:
        print(f"{session.name}: " + ("a dry run, so nothing is stored" if dry_run else f"revision {reply['revision']}"))
        print(printable(describe(reply), keep="\n"))


def revisions(name: Name, url: Url = None, as_json: AsJson = False) -> None:
    """List how a session's definition has changed."""
    with open_session(url, name) as session:
        history = session.revisions()
    if as_json:
        print(json.dumps(history))
        return
    for each in history:
        time = each["created_at"][:16].replace("T", " ")
        print(f"Revision {each['revision']}, {time} UTC, after {each['results']} results")
        for change in each["changes"] or ["The session is created."]:
            print(" ", printable(change))


def retract(
    name: Name,
    ids: Ids,
    reason: Annotated[str, Option(help="Kept with each result.")] = "",
    rerun: Annotated[bool, Option("--rerun", help="Simulate each design again; the budget rises for it.")] = False,
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    """Set results aside. They stay stored, and count for nothing."""
    with open_session(url, name) as session:
        replies = [session.retract(batch, reason, rerun) for batch in _batches(session, ids)]
    _confirm(session, replies, "retracted", as_json)


def restore(name: Name, ids: Ids, url: Url = None, as_json: AsJson = False) -> None:
    """Let retracted results count again."""
    with open_session(url, name) as session:
        replies = [session.restore(batch) for batch in _batches(session, ids)]
    _confirm(session, replies, "restored", as_json)


def enqueue(
    name: Name,
    file: Annotated[Path, Argument(metavar="FILE", help="Designs by name, in CSV or JSON; - reads a pipe.")],
    decimal: Annotated[DecimalMark | None, Option(help="The decimal mark, if 1,234 is in doubt.")] = None,
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    """Have designs of your own simulated next."""
    from ude3_client._transfer.designs import read_designs

    source = Path("/dev/stdin") if file == STANDARD_INPUT else file
    mark = {DecimalMark.point: ".", DecimalMark.comma: ",", None: None}[decimal]
    with open_session(url, name, may_start=True) as session:
        reply = session.enqueue(read_designs(source, session.definition, mark))
    ids = reply["ids"]
    which = f" as trial {ids[0]}" if len(ids) == 1 else f" as trials {ids[0]} to {ids[-1]}" if ids else ""
    print(
        json.dumps(reply) if as_json else f"{session.name}: {len(ids)} enqueued{which}; the budget is {reply['budget']}"
    )
    _print_notes(reply)


def _batches(session: Session, words: list[str]) -> list[list[int]]:
    """A range stands for the results within it, since not every id has one."""
    ids, ranges = [], []
    for word in filter(None, ",".join(words).split(",")):
        if not (found := re.fullmatch(r"\s*([0-9]{1,15})(?:-([0-9]{1,15}))?\s*", word)):
            raise InvalidRequest(f"{word!r} is not a trial's id, or a range such as 1-30.")
        if found[2] is None:
            ids.append(int(found[1]))
        else:
            ranges.append(range(int(found[1]), int(found[2]) + 1))
    if ranges:
        finished = [trial.id for trial in session.trials() if trial.finished_at]
        ids += [trial_id for trial_id in finished if any(trial_id in each for each in ranges)]
    if not ids:
        raise InvalidRequest(f"No trial with a result is among {' '.join(words)}.")
    return [ids[start : start + BATCH] for start in range(0, len(ids), BATCH)]


def _confirm(session: Session, replies: list[dict[str, Any]], verb: str, as_json: bool) -> None:
    reply = replies[-1].copy()
    reply.update({key: [each for part in replies for each in part[key]] for key in ("ids", "queued")})
    if notes := [note for part in replies for note in part.get("notes", ())]:
        reply["notes"] = notes
    _print_notes(reply)
    if as_json:
        print(json.dumps(reply))
        return
    again = f", and {len(reply['queued'])} queued to run again" if reply["queued"] else ""
    print(f"{session.name}: {len(reply['ids'])} {verb}{again}")
    print(best_in_a_line(reply["best"]))


def _print_notes(reply: dict[str, Any]) -> None:
    for note in reply.get("notes", ()):
        print("Note:", printable(note), file=sys.stderr)
