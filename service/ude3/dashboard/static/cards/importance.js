// Each variable's share in each output.

import { along, fill, h } from "../dom.js";
import { count } from "../format.js";
import { card, clipped } from "../widgets.js";
import { modelled } from "./prices.js";

const [OUTPUTS, VARIABLES] = [12, 6];

function bar(name, share, error = 0) {
  const [low, high] = [Math.max(share - error, 0), Math.min(share + error, 1)];
  const whisker = h("i", { style: { left: along(low), width: along(high - low) } });
  return h(
    "li",
    { title: error > 0 && `${(100 * share).toFixed(1)}% ± ${(100 * error).toFixed(1)}%` },
    clipped(name),
    h("span.share", h("span", { style: { width: along(share) } }), whisker),
    h("span.numeric", `${Math.round(100 * share)}%`),
  );
}

function shares(name, { fit, importance, importance_errors: errors, why }) {
  const ranked = Object.entries(importance ?? {})
    .filter(([, share]) => share >= 0.005)
    .sort((a, b) => b[1] - a[1]);
  const rest = ranked.slice(VARIABLES).reduce((sum, [, share]) => sum + share, 0);
  const bars = ranked.slice(0, VARIABLES).map(([variable, share]) => bar(variable, share, errors[variable]));
  const quality = fit !== null && h("span.note", `fit ${fit < 0 ? "below 0" : fit.toFixed(2)}`);
  return h(
    "figure",
    h("figcaption", h("h3", clipped(name)), quality),
    importance ? h("ul.shares", bars, rest > 0 && bar("the others", rest)) : h("p.note", why),
  );
}

export function importanceCard(session) {
  const body = h("div.stack");

  function show({ objectives }, { outputs, limits }) {
    const first = [...objectives, ...limits.filter((limit) => limit.binding)].map(({ name }) => name);
    const names = [...new Set([...first, ...Object.keys(outputs)])].filter((name) => Object.hasOwn(outputs, name));
    const figures = names.slice(0, OUTPUTS).map((name) => shares(name, outputs[name]));
    fill(
      body,
      h("div.multiples", figures),
      h(
        "p.note",
        "Each variable's share of an output's variance over the whole of the ranges, interactions included. ",
        "The fit is R² on results that the model had not seen: 1 is perfect. ",
        names.length > OUTPUTS && `These are ${OUTPUTS} of ${count(names.length)} outputs.`,
      ),
    );
  }

  const element = card("importance", "What matters", null, body);
  return { element, ...modelled(session, `${session.path}/analysis`, body, show) };
}
