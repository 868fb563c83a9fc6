// The session's name and state, and its controls.

import { download, send } from "../api.js";
import { fill, h } from "../dom.js";
import { count, plural } from "../format.js";
import { action, badge, button, openDialog } from "../widgets.js";

export function headingCard(session) {
  let latest;
  const state = h("span", { role: "status" });
  const about = h("p.note");
  const error = h("p.error", { role: "alert" });

  const save = (route, format) =>
    action(error, () => download(`${session.path}/${route}`, `${session.name}.${format}`));
  const flip = () => send("PATCH", session.path, { state: latest.state === "paused" ? "running" : "paused" });
  const pause = button(
    "Pause",
    action(error, () => flip().finally(session.refresh)),
  );
  const extend = button("Extend…", () => askForBudget(session, latest));
  const controls = h(
    "div.tools",
    pause,
    extend,
    button("Report", save("report", "html")),
    button("Export CSV", save("export?format=csv", "csv")),
    button("Export JSONL", save("export?format=jsonl", "jsonl")),
  );

  return {
    element: h("div.heading", h("div", h("div.title", h("h1", session.name), state), about), controls, error),
    show(overview) {
      latest = overview;
      fill(state, badge(overview.state));
      fill(about, describe(overview).join(" · "));
      fill(pause, overview.state === "paused" ? "Resume" : "Pause");
      pause.hidden = overview.state === "finished";
      pause.disabled = extend.disabled = !overview.may_manage;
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

function askForBudget(session, { budget, evaluations }) {
  const value = Math.ceil(budget * 1.5);
  const total = h("input", { id: "budget", type: "number", min: budget + 1, value, required: true, autofocus: true });
  const error = h("p.error", { role: "alert" });

  const onsubmit = action(error, async () => {
    await send("PATCH", session.path, { budget: total.valueAsNumber });
    dialog.close();
    session.refresh();
  });

  const dialog = openDialog(
    session.main,
    "small",
    "Extend the budget",
    h(
      "form",
      { onsubmit },
      h(
        "p.note",
        `${count(evaluations)} of ${count(budget)} evaluations are spent. `,
        "A budget cannot be lowered again. Workers that have left must be started anew.",
      ),
      h("label", { for: "budget" }, "New total"),
      total,
      error,
      h("button.primary", "Extend"),
    ),
  );
  total.select();
}
