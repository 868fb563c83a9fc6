// The session's name and state, and its controls.

import { download, send } from "../api.js";
import { askWhatToExport, exportAll } from "../dialogs/export.js";
import { askToExtend } from "../dialogs/extend.js";
import { fill, h } from "../dom.js";
import { plural } from "../format.js";
import { action, badge, button, managing } from "../widgets.js";

const ERROR_MILLISECONDS = 5000; // long enough to be read

export function headingCard(session) {
  const state = h("span", { role: "status" });
  const about = h("p.note");
  const error = h("p.error", { role: "alert" });

  const save = (format) => action(error, () => (session.pick.isSet ? askWhatToExport : exportAll)(session, format));
  const flip = () => send("PATCH", session.path, { state: session.overview.state === "paused" ? "running" : "paused" });
  const pause = button(
    "Pause",
    action(error, () => flip().finally(session.refresh)),
  );
  const extend = button("Extend…", () => askToExtend(session));
  const controls = h(
    "div.tools",
    pause,
    extend,
    button(
      "Report",
      action(error, () => download(`${session.path}/report`, `${session.name}.html`)),
    ),
    button("Export CSV", save("csv")),
    button("Export JSONL", save("jsonl")),
  );

  return {
    element: h("div.heading", h("div", h("div.title", h("h1", session.name), state), about), controls, error),
    show(overview) {
      fill(state, badge(overview.state));
      fill(about, describe(overview).join(" · "));
      fill(pause, overview.state === "paused" ? "Resume" : "Pause");
      pause.hidden = overview.state === "finished";
      managing(session, pause, extend);
      // These controls fail only with the server, and it has just answered.
      if (Date.now() - error.dataset.since > ERROR_MILLISECONDS) fill(error);
    },
  };
}

function describe({ objectives, variables, constraints, preset, schedule, noisy, revision, may_manage }) {
  const goals = objectives.map(({ goal, name, formula }) => `${goal} ${name}${formula ? ` = ${formula}` : ""}`);
  return [
    goals.join(", ").replace("m", "M"),
    plural(variables, "variable"),
    plural(constraints, "constraint"),
    `${preset} preset`,
    schedule,
    noisy && "noisy",
    revision > 1 && `revision ${revision}`,
    !may_manage && "read-only with the worker token",
  ].filter(Boolean);
}
