"""`explain`, `predict` and `report`."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ude3_client._commands.connection import open_session
from ude3_client._commands.options import AsJson, Name, Url
from ude3_client._commands.report import print_table
from ude3_client._plain import printable
from ude3_client._session import Session

LIMITS_SHOWN, OUTPUTS_SHOWN, VARIABLES_SHOWN, NAMES_SHOWN = 30, 12, 5, 5
BATCH, FIGURES = 10_000, 200_000  # the most designs, and designs times outputs, that one request may hold


def explain(
    name: Name,
    trial: Annotated[int | None, Option(metavar="ID", help="Explain this result. [default: the best]")] = None,
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    """Say what holds the best design back, what each limit costs, and which variables matter."""
    with open_session(url, name) as session:
        analysis = session.analysis(trial)
    if as_json:
        print(json.dumps(analysis))
    elif analysis["trial"] is None:
        print(analysis["why"])
    else:
        print(printable("\n".join([*_about_limits(analysis), "", *_about_importance(analysis)]), keep="\n"))


def predict(
    name: Name,
    file: Annotated[Path, Argument(metavar="FILE", help="Designs, as a table or in JSON; - reads a pipe.")],
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    """Predict the outputs of designs from the results so far, each with its error. Nothing is simulated."""
    from ude3_client._transfer.designs import read_designs

    with open_session(url, name) as session:
        status = session.status()
        definition = status["definition"]
        designs = read_designs(file, definition)
        size = min(BATCH, FIGURES // (6 + len(definition["constraints"]) + len(status["outputs"])))
        predictions = [each for at in range(0, len(designs), size) for each in session.predict(designs[at : at + size])]
    if as_json:
        print(json.dumps({"predictions": predictions}))
        return
    names = list(predictions[0]["outputs"]) if predictions else []
    rows = [
        [number, *(_with_error(each["outputs"][name], each["errors"][name]) for name in names), _remark(each)]
        for number, each in enumerate(predictions, start=1)
    ]
    print_table(["Design", *names, ""], rows)


def report(
    name: Name,
    output: Annotated[Path | None, Option("--output", "-o", help="The file. [default: NAME.html]")] = None,
    url: Url = None,
) -> None:
    """Write one HTML file that tells the whole study, to send or to print."""
    with open_session(url, name) as session:
        path = output or Path(f"{session.name}.html")
        session.report(Path("/dev/stdout") if path == Path("-") else path)
    if path != Path("-"):
        print(printable(f"Wrote {path}"))


def print_highlights(session: Session) -> None:
    """The two or three sentences that end a run. The run has succeeded by then, whatever goes wrong here."""
    with suppress(Exception):
        if highlights := session.analysis()["highlights"]:
            print(printable("\n".join(["", *highlights]), keep="\n"))


def _about_limits(analysis: Mapping[str, Any]) -> list[str]:
    objective, limits = analysis["objective"], [*analysis["trades"], *analysis["limits"]]
    value = analysis["outputs"][objective]["value"]
    lines = [f"Trial {analysis['trial']} has {objective} = {'no value' if value is None else f'{value:.6g}'}.", ""]
    if "why" in analysis:
        lines.append("There are no prices. " * bool(limits) + analysis["why"])
    elif not any(limit["binding"] for limit in limits):
        lines.append("No constraint and no bound holds this design back.")
    lines += [limit["says"] for limit in sorted(limits, key=lambda limit: not limit["binding"])[:LIMITS_SHOWN]]
    return lines + _the_rest(len(limits) - LIMITS_SHOWN, "limits")


def _about_importance(analysis: Mapping[str, Any]) -> list[str]:
    lines = ["What matters, over the variables' whole ranges:"]
    for name, output in list(analysis["outputs"].items())[:OUTPUTS_SHOWN]:
        if shares := output["importance"]:
            leaders = sorted(shares, key=shares.get, reverse=True)[:VARIABLES_SHOWN]
            parts = ", ".join(f"{each} {shares[each]:.0%}" for each in leaders if shares[each] >= 0.005)
            lines.append(f"{name} depends on {parts} (fit {output['fit']:.2f}).")
        else:
            lines.append(f"{name}: {output['why']}")
    return lines + _the_rest(len(analysis["outputs"]) - OUTPUTS_SHOWN, "outputs")


def _the_rest(count: int, what: str) -> list[str]:
    return [f"--json lists {count} more {what}."] if count > 0 else []


def _with_error(value: float | None, error: float | None) -> str:
    return "-" if value is None else f"{value:.6g} ± {error:.2g}"


def _remark(prediction: Mapping[str, Any]) -> str:
    outside = f"Not an allowed value of {', '.join(prediction['outside'])}." if "outside" in prediction else ""
    failing = "The trials nearest to it failed." if "may_fail" in prediction else ""
    breaks = f"Breaks {_a_few(prediction['violated'])}." if "violated" in prediction else ""
    doubts = f"May break {_a_few(prediction['may_violate'])}." if "may_violate" in prediction else ""
    return " ".join(filter(None, [outside, breaks, doubts, failing, prediction.get("why")]))


def _a_few(names: Sequence[str]) -> str:
    rest = len(names) - NAMES_SHOWN
    return ", ".join(names[:NAMES_SHOWN]) + (f" and {rest} more" if rest > 0 else "")
