// The search's own state, against evaluations.

import { fill, h } from "../dom.js";
import { count, number } from "../format.js";
import { chart, line } from "../plot.js";
import { card, legend } from "../widgets.js";

const LOOKS = [
  ["first", "solid"],
  ["second", "dash"],
  ["third", "dot"],
];
const SHARE = { range: [-0.03, 1.03], tickformat: ".0%", dtick: 0.25 };
const UNIT = { range: [-0.03, 1.03], dtick: 0.25 };
const KNOWN = {
  strategy_odds: { title: "Strategy odds", y: SHARE },
  scale: { title: "Scale factor F", y: UNIT },
  crossover_rate: { title: "Crossover rate CR", y: UNIT, without: "current-to-rand/1" }, // it has no crossover
  stagnant: { title: "Stagnant members", y: SHARE },
};

function traces(entries, key, strategies) {
  const x = entries.map((entry) => entry.evaluations);
  const values = entries.map((entry) => entry.diagnostics[key]);
  if (typeof values.at(-1) !== "object") return [line(x, values, "", "muted")];
  return strategies
    .map((name, index) =>
      line(
        x,
        values.map((each) => each?.[name]),
        name,
        ...LOOKS[index % LOOKS.length],
      ),
    )
    .filter((trace) => trace.name !== KNOWN[key]?.without);
}

export function searchCard(session) {
  const charts = new Map();
  const [key, grid, note] = [h("div"), h("div.multiples"), h("p.note")];

  function chartOf(name, title) {
    if (!charts.has(name)) {
      charts.set(name, chart());
      grid.append(h("figure", h("figcaption", h("h3", title)), charts.get(name).element));
    }
    return charts.get(name);
  }

  return {
    element: card("search", "Search", key, grid, note),
    applies: ({ generation, best }) => generation > 1 && best !== null,
    source: () => `${session.path}/progress`,
    show(_, { search, generations }) {
      const { epsilon, ...latest } = search.at(-1).diagnostics;
      const strategies = Object.keys(latest.strategy_odds ?? {});
      fill(key, legend(strategies.map((name, index) => [LOOKS[index % LOOKS.length].join("."), name])));
      for (const [name, value] of Object.entries(latest)) {
        if (value === null) continue;
        const { title, y } = KNOWN[name] ?? { title: name.replaceAll("_", " ") };
        const now =
          typeof value === "object"
            ? strategies.map((each) => `${each} ${number(value[each])}`).join(", ")
            : number(value);
        chartOf(name, title).draw(`${title} against evaluations, now ${now}`, traces(search, name, strategies), {
          x: { nticks: 4 },
          y,
        });
      }
      const drawn = search.length < generations ? `${count(search.length)} of ` : "";
      fill(note, `Against evaluations, from ${drawn}${count(generations)} generations.`);
    },
  };
}
