// Moving one limit, to see what that would bring. Nothing changes until it is applied.

import { alreadyRevised, get, revise } from "../api.js";
import { askToExtend } from "../dialogs/extend.js";
import { fill, h } from "../dom.js";
import { number } from "../format.js";
import { action, button, card, managing, picker } from "../widgets.js";
import { isText } from "./gauges.js";
import { comparison, forecast, remarks } from "./moved-limit.js";
import { SIGNS, isBound } from "./prices.js";

const keyOf = (limit) => limit && `${limit.side} ${limit.name}`;

function option(limit) {
  const { name, side } = limit;
  return [keyOf(limit), isText(name) ? `${name} (${side})` : `${name} ${SIGNS[side]} ${number(limit.limit)}`];
}

/** Of those that bind: a constraint before a bound, and then the one where 1% is worth most. */
function dearest(limits) {
  const worth = ({ price, limit }) => Math.abs(price * limit);
  return limits.filter(({ binding }) => binding).sort((a, b) => isBound(a) - isBound(b) || worth(b) - worth(a))[0];
}

function whatComesNext(session, { revision, changes }) {
  const { state, leased } = session.overview;
  const next = {
    finished: "The study has finished, so nothing searches under the new limit until you extend it.",
    paused: "Resume the study to search under the new limit.",
    running: leased ? "The workers go on under the new limit." : "Start workers to search under the new limit.",
  };
  return [
    h("p", `Applied as revision ${revision}. ${changes.join(" ")}`),
    session.overview.revision === revision && [
      h("p", `${next[state]} If there is a study file, write the new limit there too.`),
      state === "finished" &&
        h(
          "div.tools",
          button("Search on…", () => askToExtend(session), { class: "primary" }),
        ),
    ],
  ];
}

export function whatIfCard(session) {
  let limits = [];
  let chosen, suggested, isTouched, analysis;
  let asked, reply, applied; // the question that is shown, its answer, and the revision that was made of it
  const value = h("input", { type: "number", step: "any", required: true, "aria-label": "New limit" });
  const [answer, error] = [h("div.stack", { role: "status" }), h("p.error", { role: "alert" })];
  const which = picker("Limit to move", choose);

  function choose(key) {
    const limit = limits.find((each) => keyOf(each) === key) ?? limits[0];
    if (!limit) return;
    if (keyOf(limit) !== keyOf(chosen) || limit.limit !== chosen.limit) value.value = limit.limit;
    chosen = limit;
    const [bounds, constraints] = [limits.filter(isBound), limits.filter((each) => !isBound(each))];
    which.set({ Constraints: constraints.map(option), Bounds: bounds.map(option) }, keyOf(limit));
  }

  function forget(...instead) {
    asked = reply = applied = null;
    fill(answer, instead);
  }

  async function ask(question) {
    asked = { ...question, version: session.versions.models };
    const mine = asked;
    const answered = await get(session.view("what-if", { of: mine.of, side: mine.side, limit: mine.limit }));
    if (asked !== mine) return;
    reply = answered;
    draw();
  }

  function showApplied({ revision }, { changes }) {
    forget();
    applied = { revision, changes };
    fill(error);
    draw();
  }

  const apply = action(error, async () => {
    const answered = reply;
    showApplied(await revise(session.path, answered.body, answered.revision), answered);
    value.focus();
    session.refresh();
  });

  /** The revision may be the user's own, whose reply was lost. */
  async function overtaken(answered) {
    forget(h("p", "The study has been revised meanwhile. Choose Show again."));
    fill(error);
    const same = await alreadyRevised(session.path, answered.body);
    if (same && answered.changes.length && !asked) showApplied(same, answered);
  }

  function draw() {
    if (applied) return fill(answer, whatComesNext(session, applied));
    if (!reply) return;
    if (!reply.changes.length) return fill(answer, h("p", "That is the limit now. Give another value."));
    const isCurrent = analysis?.question === session.versions.question;
    const predicted = isCurrent ? forecast(analysis, asked, reply.now) : {};
    const control = button("Apply", apply, { class: "primary", "data-key": "apply" });
    fill(
      answer,
      h("p", reply.changes.join(" ")),
      comparison(session, reply, predicted.value),
      predicted.says && h("p", predicted.says),
      h("p.note", remarks(session.overview, reply).join(" ")),
      h("div.tools", control),
      managing(session, control),
    );
  }

  /** An answer is renewed when the results change. After a revision, it is to a question that nobody asked. */
  session.addEventListener("overview", () => {
    const { revision } = session.overview;
    if (revision > applied?.revision) forget();
    else if (revision > reply?.revision) overtaken(reply);
    else if (reply && asked.version !== session.versions.models)
      ask(asked).catch((failure) => forget(h("p.error", failure.message)));
    else draw();
  });

  session.addEventListener("analysis", ({ detail }) => {
    analysis = detail;
    suggested ??= keyOf(dearest(analysis.limits));
    if (!isTouched) choose(suggested);
    draw();
  });

  session.addEventListener("what-if", ({ detail }) => {
    choose(keyOf(detail));
    value.dispatchEvent(new Event("input", { bubbles: true }));
    value.select();
    value.focus();
  });

  const onsubmit = action(error, () => {
    forget();
    return ask({ of: chosen.name, side: chosen.side, from: chosen.limit, limit: value.valueAsNumber });
  });
  const touch = () => (isTouched = true);
  const listeners = { onsubmit, onfocusin: touch, oninput: () => touch() && forget() };
  const form = h("form.moving", listeners, which.element, h("span.note", "were"), value, h("button", "Show"));
  const note = h("p.note", "The best stored design under another limit. Nothing changes until you apply it.");
  const element = card("what-if", "What if", null, form, error, answer, note);
  return {
    element,
    follows: "question",
    source: () => session.view("limits"),
    show(_, latest) {
      limits = latest;
      element.hidden = !limits.length;
      choose(isTouched ? keyOf(chosen) : suggested);
    },
  };
}
