// Any variable or output against any other.

import { figure } from "../charts/plot.js";
import { resultsLegend, scatter } from "../charts/results.js";
import { fill, h } from "../dom.js";
import { count } from "../format.js";
import { card, picker, toggle } from "../widgets.js";
import { sampleName, sampled } from "./sampled.js";

const HEADINGS = {
  objective: "Objectives",
  variable: "Variables",
  constraint: "Constraints",
  output: "Other outputs",
  result: "About the result",
};

function grouped(keys) {
  const ofKind = (kind) =>
    keys.filter((key) => key.startsWith(`${kind}:`)).map((key) => [key, key.slice(kind.length + 1)]);
  return Object.fromEntries(Object.entries(HEADINGS).map(([kind, heading]) => [heading, ofKind(kind)]));
}

export function scatterCard(session) {
  let sample;
  let whole = false;
  const across = picker("Horizontal axis", (across) => session.resample({ across }));
  const up = picker("Vertical axis", (up) => session.resample({ up }));
  const range = toggle("Whole range", (checked) => {
    whole = checked;
    draw();
  });
  const [plot, note, key] = [figure("major", session.openTrial), h("p.note"), h("div")];

  function draw() {
    const content = scatter(sample, sample.pair, { pick: session.pick, whole });
    plot.draw(`${content.y.name} against ${content.x.name}`, content, { across: content.x.name });
    range.hidden = !whole && !content.beyond;
    fill(key, resultsLegend(sample, "point", content.placed));
    fill(
      note,
      `From ${sampleName(sample, session.sampling.span)}. `,
      content.beyond > 0 && `${count(content.beyond)} ${content.beyond > 1 ? "lie" : "lies"} beyond the edges. `,
      sample.pair.some((column) => sample.series[column].limits) && "A dashed line is a limit. ",
      session.pick.isSet && "Faint dots do not pass the filters below.",
    );
  }

  session.pick.addEventListener("change", () => sample && draw());

  const tools = [range, h("div.pair", up.element, h("span.note", "against"), across.element)];
  return {
    element: card("scatter", "One against another", tools, plot.element, h("footer", note, key)),
    ...sampled(session),
    show(_, latest) {
      sample = latest;
      [across, up].forEach((each, side) => each.set(grouped(sample.columns), sample.pair[side]));
      draw();
    },
  };
}
