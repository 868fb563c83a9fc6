// The search's own state, against evaluations.

import { line } from "../charts/marks.js";
import { multiples } from "../charts/plot.js";
import { fill, h } from "../dom.js";
import { count, number, percent } from "../format.js";
import { card, legend } from "../widgets.js";

const LOOKS = ["first", "second.dash", "third.dot"];
const SHARE = { range: [-0.03, 1.03], format: percent };
const UNIT = { range: [-0.03, 1.03] };
const KNOWN = {
  epsilon: { title: "ε level" },
  strategy_odds: { title: "Strategy odds", y: SHARE },
  scale: { title: "Scale factor F", y: UNIT },
  crossover_rate: { title: "Crossover rate CR", y: UNIT, without: "current-to-rand/1" }, // it has no crossover
  stagnant: { title: "Stagnant members", y: SHARE },
};

function lines(entries, key, strategies) {
  const x = entries.map((entry) => entry.evaluations);
  const values = entries.map((entry) => entry.diagnostics[key]);
  if (typeof values.at(-1) !== "object") return [line("muted", x, values)];
  const of = (name) => values.map((each) => each?.[name]);
  return strategies
    .map((name, index) => line(LOOKS[index % LOOKS.length], x, of(name), { name }))
    .filter((mark) => mark.reading.name !== KNOWN[key]?.without);
}

export function searchCard(session) {
  const [key, grid, note] = [h("div"), multiples("small"), h("p.note")];
  const element = card("search", "Search", key, grid.element, note);
  return {
    element,
    applies: ({ generation, best }) => generation > 1 && best !== null,
    source: () => `${session.path}/progress`,
    show({ preset }, { search, generations }) {
      const { epsilon, ...latest } = search.at(-1).diagnostics;
      const strategies = Object.keys(latest.strategy_odds ?? {});
      const hasLevel = search.some((entry) => entry.diagnostics.epsilon > 0);
      const measures = Object.entries({ ...latest, ...(hasLevel && { epsilon }) }).filter(
        ([, value]) => value !== null,
      );
      element.hidden = !measures.length;
      fill(key, legend(strategies.map((name, index) => [LOOKS[index % LOOKS.length], name])));
      grid.figures(measures.length).forEach(({ draw }, index) => {
        const [name, value] = measures[index];
        const { title, y } = KNOWN[name] ?? { title: name.replaceAll("_", " ") };
        const now =
          typeof value === "object"
            ? strategies.map((each) => `${each} ${number(value[each])}`).join(", ")
            : number(value);
        draw(`${title} against evaluations, now ${now}`, {
          x: { name: "Evaluations", whole: true },
          y: { name: title, ...y },
          marks: lines(search, name, strategies),
        });
      });
      const drawn = search.length < generations ? `${count(search.length)} of ` : "";
      fill(
        note,
        `Against evaluations, from ${drawn}${count(generations)} generations.`,
        hasLevel && ` The search overlooks ${preset === "assisted" ? "scaled " : ""}violation below\u00a0ε.`,
      );
    },
  };
}
