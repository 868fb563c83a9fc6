// Failures, grouped by reason.

import { fill, h } from "../dom.js";
import { count, percent } from "../format.js";
import { card, trialLink } from "../widgets.js";

function where({ workers, worker_count }) {
  const names = workers.join(", ") + (worker_count > workers.length ? ", …" : "");
  return (
    worker_count > 0 &&
    h("span", { title: names }, ` · on ${worker_count > 1 ? `${count(worker_count)} workers: ` : ""}${names}`)
  );
}

export function failuresCard(session) {
  const [list, note] = [h("ul.reasons"), h("p.note")];
  const item = (group) =>
    h(
      "li",
      h("strong", `${count(group.count)}×`),
      h("div", h("p.reason", group.reason), h("p.note", trialLink(session, group.trial_id), where(group))),
    );
  return {
    element: card("failures", "Failures", null, list, note),
    applies: ({ failed }) => failed > 0,
    source: () => session.view("failures"),
    show({ failed, evaluations }, { groups, counted, partial }) {
      const others = counted - groups.reduce((sum, group) => sum + group.count, 0);
      fill(list, groups.map(item));
      fill(
        note,
        `${percent(failed / evaluations)} of the evaluations failed. `,
        partial && `The latest ${count(counted)} of ${count(failed)} are counted here. `,
        others > 0 && `${count(others)} had other reasons. `,
        "Reasons that differ only in their numbers are grouped.",
      );
    },
  };
}
