// How the question has changed, the latest change first.

import { fill, h } from "../dom.js";
import { moment, plural } from "../format.js";
import { card } from "../widgets.js";

function item({ revision, created_at, results, changes, more }) {
  const when = h("p.note", `${moment(created_at)}, after ${plural(results, "result")}`);
  const sentences = changes.map((change) => h("p", change));
  return h(
    "li",
    h("div", h("strong", `Revision ${revision}`), when),
    h("div", sentences, more > 0 && h("p.note", `And ${plural(more, "more change")}.`)),
  );
}

export function revisionsCard(session) {
  const [list, note] = [h("ul.history"), h("p.note")];
  return {
    element: card("revisions", "Revisions", null, list, note),
    applies: ({ revision }) => revision > 1,
    follows: "question",
    source: () => session.view("changes"),
    show({ revision }, revisions) {
      fill(list, revisions.map(item));
      fill(
        note,
        revisions.length < revision - 1 && ["These are the latest. ", h("code", "ude3 revisions"), " lists all."],
      );
    },
  };
}
