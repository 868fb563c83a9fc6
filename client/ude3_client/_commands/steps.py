"""`ask` and `tell` for shell and batch scripts: the routes' JSON in and out, and the answer as an exit code."""

import json
import socket
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from ude3_client._client import Client
from ude3_client._commands.connection import open_session, study_file
from ude3_client._commands.documents import STANDARD_INPUT, read_json
from ude3_client._commands.options import Name, Url
from ude3_client._errors import InvalidRequest, NotFound, Ude3Error
from ude3_client._http import TIMEOUT_SECONDS
from ude3_client._link import LONG_POLL_SECONDS, Ask, new_ask
from ude3_client._outbox import Outbox
from ude3_client._processes import terminate_as_exit
from ude3_client._session import Session

ASK_EXIT_CODES = {"ok": 0, "wait": 10, "paused": 10, "finished": 11}
LONGEST_WAIT_SECONDS = 300  # that the server allows an ask


@terminate_as_exit()
def ask(
    name: Name,
    count: Annotated[int, Option(min=1, help="The most trials to take.")] = 1,
    wait: Annotated[float, Option(min=0, metavar="SECONDS", help="How long to wait for work; inf has no end.")] = 0,
    worker: Annotated[str | None, Option(help="Shown with the trials. [default: this machine's name]")] = None,
    request_id: Annotated[str | None, Option(help="The same one gets the same trials while they are leased.")] = None,
    url: Url = None,
) -> None:
    """Lease trials. Exits 0 with work, 10 with none just now, and 11 once the session is finished."""
    deadline = time.monotonic() + wait
    request = new_ask(count, worker or socket.gethostname()) | ({"request_id": request_id} if request_id else {})
    with open_session(url, name) as session, _handed_back_unless_printed(session, request):
        while True:
            request["wait"] = min(LONG_POLL_SECONDS, max(0, deadline - time.monotonic()))
            offer = _post(session, "ask", request)
            if offer["status"] in ("ok", "finished") or not time.monotonic() < deadline:
                break
        print(json.dumps(offer), flush=True)
    raise typer.Exit(ASK_EXIT_CODES[offer["status"]])


@terminate_as_exit()
def tell(
    name: Name,
    file: Annotated[
        Path, Argument(metavar="[FILE]", help="One result, a list, or the tell route's body. [default: a pipe]")
    ] = STANDARD_INPUT,
    url: Url = None,
) -> None:
    """Record results given as JSON. What cannot be delivered is kept, and goes with the next command."""
    body = _as_body(read_json(file))
    if isinstance(request := body.get("ask"), dict):
        body["ask"] = request = new_ask(1, socket.gethostname()) | request
    with ExitStack() as stack:
        with _kept_unless_told(url, name, body["results"], is_piped=file == STANDARD_INPUT):
            session = stack.enter_context(open_session(url, name))
            receipt = _post(session, "tell", body, TIMEOUT_SECONDS + LONGEST_WAIT_SECONDS * bool(request))
        with _handed_back_unless_printed(session, request):
            print(json.dumps(receipt), flush=True)
    raise typer.Exit(ASK_EXIT_CODES[receipt["ask"]["status"]] if "ask" in receipt else 0)


def _as_body(given: Any) -> dict[str, Any]:
    if isinstance(given, dict) and "results" not in given:
        given = [given]
    body = {"results": given} if isinstance(given, list) else given
    results = body.get("results") if isinstance(body, dict) else None
    if not (isinstance(results, list) and all(isinstance(result, dict) for result in results)):
        raise InvalidRequest('Give a result such as {"id": 17, "objective": 3.2}, or a list of them.')
    return body


@contextmanager
def _kept_unless_told(url: str | None, name: str, results: list[Any], *, is_piped: bool) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # No later command would look under a study file's name, so such a result is kept to be told again by hand.
        refused = bool(study_file(name)) or (isinstance(error, InvalidRequest) and not isinstance(error, NotFound))
        if is_piped or not refused:  # a pipe cannot be read again to mend the result
            with Client(url) as server:
                outbox = Outbox.by_address(name, server.url)
            for told in results:
                outbox.keep(told, refused=refused)
        raise


@contextmanager
def _handed_back_unless_printed(session: Session, request: Ask | None) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, OSError):
        with suppress(Ude3Error):
            session._link.release([], unanswered=request)
        raise


def _post(session: Session, route: str, body: Any, timeout: float | None = None) -> Any:
    """Straight to the route. No keeper is started, so a lease runs on after this process has ended."""
    return session._http.request("POST", f"{session._link.path}/{route}", body, timeout=timeout)
