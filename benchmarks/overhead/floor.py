"""The floor: the least that any durable ask/tell service must do, which is one synced commit a request."""

import json
import random
import sqlite3
import sys
import threading
from typing import Any

import uvicorn
from fastapi import Body, FastAPI


def create_app(file: str, variables: int) -> FastAPI:
    app, lock = FastAPI(), threading.Lock()
    database = sqlite3.connect(file, isolation_level=None, check_same_thread=False)
    database.executescript(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE trials (id INTEGER PRIMARY KEY, x, result)"
    )

    @app.get("/health")
    def health() -> None:
        pass

    @app.post("/ask")
    def ask() -> dict[str, Any]:
        x = [random.random() for _ in range(variables)]
        with lock:
            trial_id = database.execute("INSERT INTO trials (x) VALUES (?)", [json.dumps(x)]).lastrowid
        return {"trials": [{"id": trial_id, "x": x}]}

    @app.post("/tell")
    def tell(body: dict[str, Any] = Body()) -> dict[str, Any]:  # noqa: B008
        [result] = body["results"]
        with lock:
            database.execute("UPDATE trials SET result = ? WHERE id = ?", [json.dumps(result), result["id"]])
        return {"results": [{"id": result["id"], "outcome": "accepted"}]}

    return app


if __name__ == "__main__":  # VARIABLES FILE --port PORT
    application = create_app(sys.argv[2], int(sys.argv[1]))
    uvicorn.run(application, port=int(sys.argv[4]), log_level="warning", timeout_keep_alive=600)
