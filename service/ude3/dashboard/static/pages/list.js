import { access, get, serverUrl } from "../api.js";
import { fill, h } from "../dom.js";
import { NONE, count, timeLeft, withError } from "../format.js";
import { poll } from "../poll.js";
import { badge, clipped, feasibility, meter, pager, table } from "../widgets.js";

const COLUMNS = [
  ["Session", ({ name }) => h("a", { href: `#/sessions/${name}`, "data-key": name }, clipped(name)), "name"],
  ["State", ({ state }) => badge(state), "state"],
  ["Evaluations", progress, "progress"],
  ["Best", best, "best numeric"],
  ["Feasibility", ({ best }) => (best ? feasibility(best) : h("span.note", "No best yet")), "feasibility"],
  ["Workers", (session) => labelled("Workers", workers(session)), "numeric"],
  ["Time left", (session) => labelled("Time left", timeLeft(session)), "numeric"],
];

/** On a phone the table has no headings. */
const labelled = (label, text) => [h("span.narrow-only.note", `${label} `), text];

function progress({ evaluations, budget, failed }) {
  const failures = failed > 0 && `, ${count(failed)} failed`;
  return [h("span", count(evaluations), h("span.note", ` of ${count(budget)}`, failures)), meter(evaluations / budget)];
}

function best({ best, objectives }) {
  const named = ({ value, error }, index) =>
    h("div", h("span.named", h("span.note", clipped(objectives[index].name)), withError(value, error)));
  return best ? best.objectives.map(named) : NONE;
}

/** One SDK client is one worker, however many trials it runs at once. */
function workers({ workers, leased }) {
  return [count(workers), leased > workers && h("span.note", ` with ${count(leased)} trials`)];
}

function welcome() {
  return h(
    "div.welcome",
    h("h2", "No sessions yet"),
    access.needed && h("p", "First set ", h("code", "UDE3_TOKEN"), " in your shell, to this server's token."),
    h("p", "Write a study file with a stand-in simulator, and run it. Then put your own program in its place."),
    h("pre", `ude3 init study.toml\nude3 run study.toml --workers 4 --url ${serverUrl}`),
    h("p", "Or optimize a Python function:"),
    h(
      "pre",
      `from ude3_client import Client

def simulate(trial):
    return (trial["x"] - 1) ** 2

if __name__ == "__main__":
    with Client("${serverUrl}") as client:
        session = client.create_session(variables={"x": (-5, 5)}, budget=200)
        session.optimize(simulate, workers=4)`,
    ),
    h("p.note", "The session appears here as soon as it is created."),
  );
}

export function listPage(main, signal) {
  document.title = "Sessions · ude3";
  const body = h("div.card.sessions", h("p.empty", "Loading…"));
  const pages = pager("Previous", "Next", poll(refresh, signal));
  main.append(h("div.heading", h("h1", "Sessions")), body, pages.element);

  async function refresh() {
    const { sessions, next } = await get(`dashboard/sessions?after=${pages.place() ?? ""}`);
    fill(body, sessions.length || pages.place() ? table(COLUMNS, sessions) : welcome());
    pages.update(next);
    main.dataset.loaded = "";
  }
}
