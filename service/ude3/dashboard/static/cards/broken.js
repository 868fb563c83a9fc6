// Which constraints the trials break most often.

import { fill, h } from "../dom.js";
import { count, percent, plural } from "../format.js";
import { card, clipped, meter } from "../widgets.js";

export const hasResults = ({ evaluations, imported, retracted }) => evaluations + imported > retracted;

/** Says which results a figure comes from. */
export function sampleName({ met, partial }, span) {
  const results = plural(met, "result");
  return !partial ? results : span === "all" ? `an even sample of ${results}` : `the latest ${results}`;
}

export function brokenCard(session) {
  const [list, note] = [h("ul.bars"), h("p.note")];
  return {
    element: card("broken", "Broken most often", null, list, note),
    applies: ({ best, constraints }) => best !== null && constraints > 0,
    source: () => session.view("sample", session.sampling),
    show({ constraints }, sample) {
      const share = (part) => part / Math.max(sample.usable, 1);
      fill(
        list,
        sample.broken.map((each) =>
          h("li", clipped(each.name), h("span", percent(share(each.count))), meter(share(each.count))),
        ),
      );
      fill(
        note,
        `Of ${sampleName(sample, session.sampling.span)}, `,
        sample.usable < sample.met && `${count(sample.usable)} have every value and are in range. Of those, `,
        `${percent(share(sample.feasible))} are feasible.`,
        constraints > sample.broken.length &&
          ` They break ${count(sample.ever_broken)} of the ${count(constraints)} constraints.`,
      );
    },
  };
}
