// The session's name and state, and its controls.

import { download, patch } from "../api.js";
import { fill, h } from "../dom.js";
import { count, plural } from "../format.js";
import { badge, button, openDialog } from "../widgets.js";

export function headingCard(session) {
  let latest;
  const state = h("span", { role: "status" });
  const about = h("p.note");
  const error = h("p.error", { role: "alert" });

  /** Runs one at a time, and says so meanwhile: an export may take a while. */
  const action =
    (work) =>
    async ({ currentTarget: control }) => {
      if (control.hasAttribute("aria-busy")) return;
      control.setAttribute("aria-busy", "true");
      error.textContent = await work().then(
        () => "",
        (failure) => failure.message,
      );
      control.removeAttribute("aria-busy");
      session.refresh();
    };
  const save = (format) =>
    action(() => download(`${session.path}/export?format=${format}`, `${session.name}.${format}`));
  const pause = button(
    "Pause",
    action(() => patch(session.path, { state: latest.state === "paused" ? "running" : "paused" })),
  );
  const extend = button("Extend…", () => askForBudget(session, latest));
  const controls = h(
    "div.tools",
    pause,
    extend,
    button("Export CSV", save("csv")),
    button("Export JSONL", save("jsonl")),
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

function describe({ objective, variables, constraints, preset, schedule, may_manage }) {
  return [
    `${objective.goal === "maximize" ? "Maximize" : "Minimize"} ${objective.name}`,
    plural(variables, "variable"),
    plural(constraints, "constraint"),
    `${preset} preset`,
    schedule,
    ...(may_manage ? [] : ["read-only with the worker token"]),
  ];
}

function askForBudget(session, { budget, evaluations }) {
  const value = Math.ceil(budget * 1.5);
  const total = h("input", { id: "budget", type: "number", min: budget + 1, value, required: true, autofocus: true });
  const error = h("p.error", { role: "alert" });

  async function onsubmit(event) {
    event.preventDefault();
    try {
      await patch(session.path, { budget: total.valueAsNumber });
      dialog.close();
      session.refresh();
    } catch (failure) {
      error.textContent = failure.message;
    }
  }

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
