// Failures: their reasons, and where in the ranges they lie.

import { fill, h } from "../dom.js";
import { count, number, percent } from "../format.js";
import { card, clipped, trialLink } from "../widgets.js";
import { sampleName, sampled } from "./sampled.js";

function where({ workers, worker_count }) {
  const names = workers.join(", ") + (worker_count > workers.length ? ", …" : "");
  return (
    worker_count > 0 &&
    h("span", { title: names }, ` · on ${worker_count > 1 ? `${count(worker_count)} workers: ` : ""}${names}`)
  );
}

function strip({ name, low, high, log, labels, tried, failed }) {
  function cell(total, at) {
    const title = `${labels ? `${labels[at]}: ` : ""}${count(failed[at])} of ${count(total)} failed`;
    if (!total) return h("span.untried", { title });
    const share = failed[at] / total;
    const background = `color-mix(in srgb, var(--bad) ${Math.round(55 * share)}%, var(--page))`;
    return h("span", { title, style: { background } }, share > 0 && percent(share));
  }
  const ends = (labels ?? [number(low, 4), log ? "log" : "", number(high, 4)]).map(clipped);
  return h(
    "li",
    h("h3", clipped(name)),
    h("div.strip", tried.map(cell)),
    h(labels ? "div.strip.names" : "div.ends", ends),
  );
}

export function failingCard(session) {
  const [list, note] = [h("ul.multiples"), h("p.note")];
  return {
    element: card("failing", "Where trials fail", null, list, note),
    ...sampled(session),
    applies: ({ failed }) => failed > 0,
    show(_, sample) {
      const source = sampleName(sample, session.sampling.span);
      fill(list, sample.failing.map(strip));
      fill(
        note,
        sample.failing.length
          ? `The share that failed in each stretch of a range, of ${source}. Hatched ones were not tried. ` +
              "The variables that tell the most come first."
          : `There is no failure in ${source}.`,
      );
    },
  };
}

export function failuresCard(session) {
  const [list, note] = [h("ul.reasons"), h("p.note")];
  const item = (group) =>
    h(
      "li",
      h("strong", `${count(group.count)}×`),
      h("div", h("p.reason", group.reason), h("p.note", trialLink(session, group.trial_id), where(group))),
    );
  return {
    element: card("failures", "Failures", null, list, note),
    applies: ({ failed }) => failed > 0,
    source: () => session.view("failures"),
    show({ failed, evaluations }, { groups, counted, partial }) {
      const others = counted - groups.reduce((sum, group) => sum + group.count, 0);
      fill(list, groups.map(item));
      fill(
        note,
        `${percent(failed / evaluations)} of the evaluations failed. `,
        partial && `The latest ${count(counted)} of ${count(failed)} are counted here. `,
        others > 0 && `${count(others)} had other reasons. `,
        "Reasons that differ only in their numbers are grouped.",
      );
    },
  };
}
