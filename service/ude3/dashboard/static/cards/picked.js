// A table of the results that pass the filters, the best first.

import { askWhatToExport } from "../dialogs/export.js";
import { fill, h } from "../dom.js";
import { NONE, count, number, plural } from "../format.js";
import { badge, button, card, clipped, pager, scroller, table, trialLink } from "../widgets.js";
import { hasResults } from "./sampled.js";

function columnsOf(session, { ids, standings, series }) {
  const column = ({ name, labels, values }) => [
    clipped(name),
    (at) => clipped(labels ? (labels[values[at]] ?? NONE) : number(values[at], 5)),
    "numeric",
  ];
  return [
    ["Trial", (at) => trialLink(session, ids[at], ids[at])],
    ["Outcome", (at) => badge(standings[at])],
    ...Object.values(series).map(column),
  ];
}

function describe({ pick }, { objectives, constraints, variables, noisy }, { count: picked, results, series }) {
  const all = plural(results, "result");
  const which = pick.isSet
    ? `${count(picked)} of the ${all} ${picked === 1 ? "passes" : "pass"} the filters`
    : picked < results
      ? `The ${count(picked)} that are drawn, of ${all}`
      : `All ${all}`;
  const shown = Object.values(series).filter(({ kind }) => kind === "variable").length;
  return [
    `${which}, by outcome${constraints ? ", by violation" : ""} and then by ${objectives[0].name}. `,
    !pick.isSet && picked < results && "A filter picks from them all. ",
    noisy && "Each is one noisy result, so the first may only be the luckiest. ",
    shown < variables && `These are ${shown} of ${count(variables)} variables. Open a trial to see them all.`,
  ];
}

export function pickedCard(session) {
  const { pick, sampling } = session;
  const [body, note] = [scroller("Table of picked results"), h("p.note")];
  const pages = pager("Better", "Worse", session.refresh);
  const save = button("Export…", () => askWhatToExport(session, "csv"), { hidden: true });
  const source = () =>
    session.view("picked", { pick, start: pages.place() ?? 0, span: sampling.span, first: sampling.first });
  let shown;

  /** The table is dimmed for as long as it answers other filters. */
  function markAge(from = shown) {
    shown = from;
    element.setAttribute("aria-busy", shown !== source());
    save.hidden = !pick.isSet;
  }

  pick.addEventListener("change", () => {
    pages.reset();
    markAge();
  });

  const element = card("trials.picked", "Picked results", [save, pages.element], body, note);
  return {
    element,
    applies: hasResults,
    source,
    refused(why, from) {
      fill(body, h("p.empty", why));
      fill(note);
      pages.update(null);
      markAge(from);
    },
    show(overview, page, from) {
      if (!page.start && from === source()) pages.reset(); // fewer results pass than before
      const rows = [...page.ids.keys()];
      fill(body, rows.length ? table(columnsOf(session, page), rows) : h("p.empty", "No result passes every filter."));
      fill(note, describe(session, overview, page));
      pages.update(page.next);
      markAge(from);
    },
  };
}
