// The front: each pair of objectives, and for more than two, parallel axes as well.

import { coordinates } from "../charts/coordinates.js";
import { multiples } from "../charts/plot.js";
import { resultsLegend, scatter } from "../charts/results.js";
import { fill, h } from "../dom.js";
import { count, plural } from "../format.js";
import { card, toggle } from "../widgets.js";
import { sampleName } from "./broken.js";

const titled = ({ name, goal }) => `${name} (${goal === "maximize" ? "higher" : "lower"} is better)`;

export function frontCard(session) {
  let sample, picked;
  let whole = false;
  const grid = multiples("pairs", session.openTrial);
  const axes = coordinates(session.openTrial, (ids) => {
    picked = ids;
    drawPairs();
  });
  const [note, key] = [h("p.note"), h("div")];
  const range = toggle("Whole range", (checked) => {
    whole = checked;
    drawPairs();
  });

  function drawPairs() {
    const members = [...sample.ids.keys()].filter((at) => sample.standings[at] === "front");
    const pairs = sample.axes.flatMap((first, at) => sample.axes.slice(at + 1).map((second) => [first, second]));
    const focus = members.length > 2 ? members : null;
    const contents = pairs.map((pair) => scatter(sample, pair, { whole, picked, focus }));
    grid.figures(pairs.length).forEach(({ draw }, at) => {
      const [across, title] = pairs[at].map((column) => titled(sample.series[column]));
      draw(`${title} against ${across}`, contents[at], { title, across });
    });
    const { size, drawn } = sample.front;
    range.hidden = !whole && !contents.some((content) => content.beyond);
    fill(key, resultsLegend(sample, "point", contents[0].placed));
    fill(
      note,
      drawn < size ? `${count(drawn)} of the front's ${count(size)} designs` : `The front's ${plural(size, "design")}`,
      `, among ${sampleName(sample, "all")}. Click one to open it; drag to zoom.`,
      session.overview.noisy && " Each is one noisy result.",
    );
  }

  return {
    element: card("front", "Front", [axes.clear, range], grid.element, axes.element, h("footer", note, key)),
    applies: ({ best, objectives }) => best !== null && objectives.length > 1,
    source: () => session.view("front"),
    show(_, latest) {
      [sample, picked] = [latest, null];
      axes.element.hidden = sample.axes.length < 3;
      if (axes.element.hidden) drawPairs();
      else axes.show(sample);
    },
  };
}
