// Which constraints the trials break most often.

import { fill, h } from "../dom.js";
import { count, percent } from "../format.js";
import { card, clipped, meter } from "../widgets.js";
import { sampleName, sampled } from "./sampled.js";

export function brokenCard(session) {
  const [list, note] = [h("ul.bars"), h("p.note")];
  return {
    element: card("broken", "Broken most often", null, list, note),
    ...sampled(session),
    applies: ({ best, constraints }) => best !== null && constraints > 0,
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
