// Moving one limit, to see the best stored design under it. Nothing changes until it is applied.

import { get, send } from "../api.js";
import { fill, h } from "../dom.js";
import { number, plural, withError } from "../format.js";
import { action, button, card, clipped, feasibility, picker, scroller, table, trialLink } from "../widgets.js";
import { SIGNS, isBound } from "./prices.js";

const keyOf = (limit) => limit && `${limit.side} ${limit.name}`;
const option = (limit) => [keyOf(limit), `${limit.name} ${SIGNS[limit.side]} ${number(limit.limit)}`];

function comparison(session, { best, objectives }, answer) {
  const shown = (figure) => withError(figure?.value ?? null, figure?.error);
  const columns = [
    [h("span.unseen", "Figure"), ([name]) => clipped(name), "name"],
    ["Now", ([, now]) => now, "numeric"],
    ["Then", ([, , then]) => then, "numeric"],
  ];
  const both = (describe) => [best, answer.best].map((each) => each && describe(each));
  const rows = [
    ...objectives.map(({ name }, at) => [name, ...both((each) => shown(each.objectives[at]))]),
    ["Design", ...both(({ id }) => trialLink(session, id))],
    ["Outcome", ...both(feasibility)],
  ];
  return scroller("The best design now and then", table(columns, rows));
}

function remarks({ best, front_size }, answer) {
  return [
    front_size > 0 && "The best of a front is its most balanced design.",
    !answer.best && "No stored result would count.",
    answer.best && answer.best.id === best?.id && "Of the stored results, the same one would be the best.",
    answer.outside > 0 && `${plural(answer.outside, "result")} would lie outside the ranges.`,
    "Nothing is simulated here, so a search under the new limit may do better.",
  ].filter(Boolean);
}

export function whatIfCard(session) {
  let limits = [];
  let chosen;
  const value = h("input", { type: "number", step: "any", required: true, "aria-label": "New limit" });
  const [answer, error] = [h("div.stack", { role: "status" }), h("p.error", { role: "alert" })];
  const which = picker("Limit to move", choose);

  function choose(key) {
    const limit = limits.find((each) => keyOf(each) === key) ?? limits[0];
    const isOther = keyOf(limit) !== keyOf(chosen);
    if (isOther) fill(answer);
    if (isOther || limit.limit !== chosen.limit) value.value = limit.limit;
    chosen = limit;
    const [bounds, constraints] = [limits.filter(isBound), limits.filter((each) => !isBound(each))];
    which.set({ Constraints: constraints.map(option), Bounds: bounds.map(option) }, keyOf(limit));
  }

  async function apply({ body, revision }) {
    const revised = await send("PATCH", `${session.path}/definition?expect=${revision}`, body);
    fill(answer);
    fill(note, `Applied as revision ${revised.revision}. ${revised.changes.join(" ")}`);
    session.refresh();
  }

  const onsubmit = action(error, async () => {
    fill(answer);
    const question = () => session.view("what-if", { of: chosen.name, side: chosen.side, limit: value.value });
    const asked = question();
    const reply = await get(asked);
    if (asked !== question()) return;
    if (!reply.changes.length) return fill(answer, h("p", "That is the limit now. Give another value."));
    const { overview } = session;
    const onclick = action(error, () => apply(reply));
    fill(
      answer,
      h("p", reply.changes.join(" ")),
      comparison(session, overview, reply),
      h("p.note", remarks(overview, reply).join(" ")),
      h("div.tools", button("Apply", onclick, { class: "primary", disabled: !overview.may_manage })),
    );
  });

  session.addEventListener("what-if", ({ detail }) => {
    if (!limits.length) return;
    choose(keyOf(detail));
    value.select();
    value.focus();
  });

  const controls = [which.element, h("span.note", "were"), value, h("button", "Show")];
  const form = h("form.moving", { onsubmit, oninput: () => fill(answer) }, controls);
  const note = h(
    "p.note",
    { role: "status" },
    "The best stored design under another limit. Nothing changes until you apply it.",
  );
  const element = card("what-if", "What if", null, form, error, answer, note);
  return {
    element,
    follows: "question",
    source: () => session.view("limits"),
    show(_, latest) {
      limits = latest;
      element.hidden = !limits.length;
      if (limits.length) choose(keyOf(chosen));
    },
  };
}
