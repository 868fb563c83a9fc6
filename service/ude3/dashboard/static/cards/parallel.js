// The designs that were tried, on parallel axes, and a table of those that the axes pick.

import { coordinates } from "../charts/coordinates.js";
import { resultsLegend } from "../charts/results.js";
import { fill, h } from "../dom.js";
import { NONE, count, number } from "../format.js";
import { badge, button, card, choice, clipped, pager, scroller, table, toggle, trialLink } from "../widgets.js";
import { hasResults, sampleName } from "./broken.js";

const ROWS = 10;
const ORDER = ["front", "feasible", "infeasible", "outside", "incomplete", "failed"];

const isFeasible = ({ standings }, at) => ["front", "feasible"].includes(standings[at]);

export function parallelCard(session) {
  let page;
  const axes = coordinates(session.openTrial, (detail) => session.dispatchEvent(new CustomEvent("pick", { detail })));
  const [note, place, key] = [h("p.note"), h("span.note"), h("div")];
  const turn = (pages) => () => session.resample({ first: page.first + pages * page.size });
  const [back, on] = [
    button("‹", turn(-1), { "aria-label": "Previous axes" }),
    button("›", turn(1), { "aria-label": "Next axes" }),
  ];
  const pages = h("div.pager", place, back, on);
  const filter = toggle("Feasible only", (checked) => axes.keepOnly(checked ? isFeasible : null));
  const span = choice("Results to draw", { all: "Whole run", latest: "Latest" }, (span) => session.resample({ span }));
  const tools = [axes.clear, filter, span, pages];

  return {
    element: card("parallel", "Designs tried", tools, axes.element, h("footer", note, key)),
    applies: hasResults,
    source: () => session.view("sample", session.sampling),
    show(overview, sample) {
      page = sample.page;
      const last = Math.min(page.first + page.size, page.total);
      axes.show(sample);
      pages.hidden = page.total <= page.size;
      [back.disabled, on.disabled] = [page.first === 0, last === page.total];
      [filter.hidden, span.hidden] = [!overview.constraints, !sample.partial];
      fill(place, `Axes ${count(page.first + 1)}–${count(last)} of ${count(page.total)}`);
      fill(key, resultsLegend(sample, "stroke"));
      fill(
        note,
        `From ${sampleName(sample, session.sampling.span)}. Drag along an axis to filter the table and the dots.`,
      );
    },
  };
}

function columnsOf(session, { ids, standings, axes, series }) {
  const column = ({ name, labels, values }) => [
    clipped(name),
    (at) => clipped(labels ? (labels[values[at]] ?? NONE) : number(values[at], 5)),
    "numeric",
  ];
  const shown = axes.map((key) => series[key]);
  return [
    ["Trial", (at) => trialLink(session, ids[at], ids[at])],
    ["Outcome", (at) => badge(standings[at])],
    ...[...shown.filter((each) => each.goal), ...shown.filter((each) => !each.goal)].map(column),
  ];
}

export function pickedCard(session) {
  let sample, picked;
  const [body, note] = [scroller("Table of picked results"), h("p.note")];
  const pages = pager("Better", "Worse", draw);

  function draw() {
    const { name, goal, values } = sample.axes.map((key) => sample.series[key]).find((each) => each.goal);
    const cost = (at) => (values[at] === null ? Infinity : values[at] * (goal === "maximize" ? -1 : 1));
    const rank = (at) => ORDER.indexOf(sample.standings[at]);
    const rows = [...sample.ids.keys()]
      .filter((at) => !picked || picked.has(sample.ids[at]))
      .sort((a, b) => rank(a) - rank(b) || cost(a) - cost(b) || 0);
    if (pages.place() >= rows.length) pages.reset();
    const first = pages.place() ?? 0;
    const listed = rows.slice(first, first + ROWS);
    fill(
      body,
      rows.length ? table(columnsOf(session, sample), listed) : h("p.empty", "No result passes every filter."),
    );
    fill(
      note,
      `${count(rows.length)} of the ${count(sample.ids.length)} results that are drawn, by outcome and then by ${name}.`,
    );
    pages.update(first + ROWS < rows.length ? first + ROWS : null);
  }

  session.addEventListener("pick", ({ detail }) => {
    picked = detail;
    if (sample) draw();
  });

  return {
    element: card("trials", "Picked results", pages.element, body, note),
    applies: hasResults,
    source: () => session.view("sample", session.sampling),
    show(_, latest) {
      sample = latest;
      draw();
    },
  };
}
