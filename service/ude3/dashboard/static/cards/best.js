// The best design, against its bounds and limits.

import { fill, h } from "../dom.js";
import { number } from "../format.js";
import { card, clipped, toggle, trialLink } from "../widgets.js";
import { gauges, valueOf } from "./gauges.js";

export const figureList = (figures, show = number) =>
  h(
    "dl.facts",
    figures.map((each) => h("div", h("dt", clipped(each.name)), h("dd", valueOf(each, show)))),
  );

export function bestCard(session) {
  let whole = false;
  const all = toggle("Show all", (checked) => {
    whole = checked;
    session.refresh();
  });
  const [link, objectives, note] = [h("span"), h("div"), h("p.note")];
  const body = gauges(number);
  const element = card("design", "Best design", [all, link], objectives, body.elements, note);
  return {
    element,
    applies: ({ best }) => best !== null,
    source: () => session.view("best", { whole }),
    show({ front_size, best }, design) {
      all.hidden = !whole && [design.variables, design.constraints].every((part) => part.rows.length === part.count);
      objectives.hidden = design.objectives.length < 2;
      fill(element.querySelector("h2"), front_size ? "Most balanced design" : "Best design");
      fill(link, trialLink(session, design.trial.id));
      fill(objectives, figureList(design.objectives));
      fill(note, best.repeats && "The simulator is noisy, so outputs are estimates, with one standard deviation.");
      body.show(design);
    },
  };
}
