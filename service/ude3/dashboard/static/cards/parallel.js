// The designs that were tried, on parallel axes, and the filters that pick among them.

import { coordinates } from "../charts/coordinates.js";
import { filters } from "../charts/filters.js";
import { resultsLegend } from "../charts/results.js";
import { fill, h } from "../dom.js";
import { count } from "../format.js";
import { button, card, choice, disable } from "../widgets.js";
import { sampleName, sampled } from "./sampled.js";

export function parallelCard(session) {
  let page;
  const typed = filters(session.pick);
  const axes = coordinates(session, typed.focus);
  const [note, place, key] = [h("p.note"), h("span.note"), h("div")];
  const turn = (pages) => () => session.resample({ first: page.first + pages * page.size });
  const [back, on] = [
    button("‹", turn(-1), { "aria-label": "Previous axes" }),
    button("›", turn(1), { "aria-label": "Next axes" }),
  ];
  const pages = h("div.pager", place, back, on);
  const span = choice("Results to draw", { all: "Whole run", latest: "Latest" }, (span) => session.resample({ span }));

  return {
    element: card("parallel", "Designs tried", [span, pages], axes.element, typed.element, h("footer", note, key)),
    ...sampled(session),
    show(_, sample) {
      page = sample.page;
      const last = Math.min(page.first + page.size, page.total);
      axes.show(sample);
      typed.show(sample);
      pages.hidden = page.total <= page.size;
      disable(back, page.first === 0 && "These are the first axes.");
      disable(on, last === page.total && "These are the last axes.");
      [span.hidden, span.value] = [!sample.partial, session.sampling.span];
      fill(place, `Axes ${count(page.first + 1)}–${count(last)} of ${count(page.total)}`);
      fill(key, resultsLegend(sample, "stroke"));
      fill(
        note,
        `From ${sampleName(sample, session.sampling.span)}. `,
        "To filter, drag along an axis, or press Enter on it and type.",
      );
    },
  };
}
