// The front: each pair of objectives, and for more than two, parallel axes as well.

import { coordinates } from "../charts/coordinates.js";
import { filters } from "../charts/filters.js";
import { multiples } from "../charts/plot.js";
import { resultsLegend, scatter } from "../charts/results.js";
import { fill, h } from "../dom.js";
import { count, plural } from "../format.js";
import { card, toggle } from "../widgets.js";
import { sampleName } from "./sampled.js";

const titled = ({ name, goal }) => `${name} (${goal === "maximize" ? "higher" : "lower"} is better)`;

export function frontCard(session) {
  const { pick } = session;
  let sample;
  let whole = false;
  const grid = multiples("pairs", session.openTrial);
  const typed = filters(pick);
  const axes = coordinates(session, typed.focus);
  const [note, key] = [h("p.note"), h("div")];
  const range = toggle("Whole range", (checked) => {
    whole = checked;
    drawPairs();
  });

  function drawPairs() {
    const members = [...sample.ids.keys()].filter((at) => sample.standings[at] === "front");
    const pairs = sample.axes.flatMap((first, at) => sample.axes.slice(at + 1).map((second) => [first, second]));
    const focus = members.length > 2 ? members : null;
    const contents = pairs.map((pair) => scatter(sample, pair, { whole, pick, focus }));
    grid.figures(pairs.length).forEach(({ draw }, at) => {
      const [across, title] = pairs[at].map((column) => titled(sample.series[column]));
      draw(`${title} against ${across}`, contents[at], { title, across });
    });
    const { size, drawn } = sample.front;
    typed.element.hidden = !pick.isSet;
    range.hidden = !whole && !contents.some((content) => content.beyond);
    fill(key, resultsLegend(sample, "point", contents[0].placed));
    fill(
      note,
      drawn < size ? `${count(drawn)} of the front's ${count(size)} designs` : `The front's ${plural(size, "design")}`,
      `, among ${sampleName(sample, "all")}. Click one to open it; drag to zoom.`,
      session.overview.noisy && " Each is one noisy result.",
    );
  }

  pick.addEventListener("change", () => sample && drawPairs());

  return {
    element: card("front", "Front", range, grid.element, axes.element, typed.element, h("footer", note, key)),
    applies: ({ best, objectives }) => best !== null && objectives.length > 1,
    source: () => session.view("front", { brushed: pick.keys }),
    show(_, latest) {
      sample = latest;
      axes.element.hidden = sample.axes.length < 3;
      if (!axes.element.hidden) axes.show(sample);
      typed.show(sample);
      drawPairs();
    },
  };
}
