"""What every part of `Session` stands on."""

from collections.abc import Iterator
from typing import Any

from ude3_client._link import Link
from ude3_client._positions import Positions
from ude3_client._records import Status, TrialRecord

PAGE = 2_000
SLOW_SECONDS = 900.0  # for requests that go through every result of a session


class Handle:
    def __init__(self, link: Link, status: Status, positions: Positions) -> None:
        self._link, self._http, self._positions = link, link.http, positions
        self.name: str = status["name"]
        self.uid: str = status["uid"]

    @property
    def definition(self) -> dict[str, Any]:
        """With its defaults filled in, as of the latest ask, status or revision that this client saw."""
        return self._link.definition

    def _request(self, method: str, route: str, body: Any = None, **query: Any) -> dict[str, Any]:
        given = {key: value for key, value in query.items() if value is not None}
        reply: dict[str, Any] = self._http.request(method, f"{self._link.path}/{route}", body, **given)
        return reply

    def _records(self, route: str, **query: Any) -> Iterator[TrialRecord]:
        """The trials of every page."""
        names, after = [variable["name"] for variable in self.definition["variables"]], None
        while True:
            page = self._request("GET", route, after=after, limit=PAGE, **query)
            yield from (TrialRecord._from_reply(trial, names) for trial in page["trials"])
            after = page.get("next", page["trials"][-1]["id"] if len(page["trials"]) == PAGE else None)
            if after is None:
                return
