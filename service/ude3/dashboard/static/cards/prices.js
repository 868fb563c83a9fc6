// What holds the design back, and what each limit costs.

import { fill, h } from "../dom.js";
import { count, number, withError } from "../format.js";
import { badge, button, card, clipped, scroller, table, trialLink } from "../widgets.js";

const ROWS = 30;
export const SIGNS = { min: "≥", max: "≤", equals: "=", low: "≥", high: "≤" };

export const isBound = ({ side }) => side === "low" || side === "high";

/** What the cards share that rest on the models. `body` is filled by `show`. */
export function modelled(session, route, body, show) {
  fill(body, h("p.empty", "Modelling the results…"));
  return {
    applies: ({ best }) => best !== null,
    waits: true,
    follows: "models",
    source: () => `${route}?${new URLSearchParams(session.explained)}`,
    refused: (why) => fill(body, h("p.empty", why)),
    show,
  };
}

function standing(limit) {
  if (limit.room < 0) return badge(isBound(limit) ? "outside" : "violated");
  if (limit.binding) return badge(isBound(limit) ? "bound" : "binding");
  return limit.price === 0 && h("span.note", "Slack");
}

export function pricesCard(session) {
  const [body, link] = [h("div.stack"), h("span")];
  const back = session.explained.trial && h("a", { href: session.address("understand") }, "Back to the best");
  const ask = (limit) => () => session.dispatchEvent(new CustomEvent("what-if", { detail: limit }));
  const limitOf = (limit) =>
    button(`${SIGNS[limit.side]} ${number(limit.limit)}`, ask(limit), { class: "link", title: "What if it moved?" });
  const columns = [
    ["Limit on", ({ name }) => clipped(name), "name"],
    ["Price", ({ price, error, why }) => h("span", { title: why }, withError(price, error)), "numeric"],
    ["Value", ({ value }) => number(value, 5), "numeric wide-only"],
    ["Limit", limitOf, "numeric"],
    [h("span.unseen", "Standing"), standing, "numeric wide-only"],
  ];

  function show({ objectives }, { trial, objective, limits, trades, why, results }) {
    const listed = limits.toSorted((a, b) => b.binding - a.binding).slice(0, ROWS);
    const hasNews = (limit) => (limit.binding ? !why || limit.price !== null : limit.why && limit.why !== why);
    const said = [...trades, ...listed].filter(hasNews);
    fill(link, trial && trialLink(session, trial));
    fill(
      body,
      why && h("p.remark.warning", limits.length > 0 && "There are no prices. ", why),
      !why && !said.length && h("p", "No constraint and no bound holds this design back."),
      said.length > 0 &&
        h(
          "ul.sentences",
          said.map((limit) => h("li", limit.says)),
        ),
      listed.length > 0 && scroller("Table of limits", table(columns, listed)),
      h(
        "p.note",
        `A price is the change in the best ${objective} for one unit more of that limit`,
        objectives.length > 1 ? ", with the other objectives held. " : ". ",
        `It holds for small changes. From ${count(results)} results; an error is one standard deviation. `,
        limits.length > ROWS && `These are ${ROWS} of ${count(limits.length)} limits.`,
      ),
    );
  }

  function showAndShare(overview, analysis) {
    show(overview, analysis);
    const detail = { ...analysis, question: overview.versions.question };
    session.dispatchEvent(new CustomEvent("analysis", { detail }));
  }

  const element = card("prices", "Limits and prices", [back, link], body);
  return { element, ...modelled(session, `${session.path}/analysis`, body, showAndShare) };
}
