// A session's page. A card has an `element` and `show(overview, data)`. It may say when it `applies`, and name
// the `source` of its data, which is fetched again only when that address or the session has changed.

import { get } from "../api.js";
import { adviceCard } from "../cards/advice.js";
import { bestCard, openTrial } from "../cards/design.js";
import { brokenCard } from "../cards/broken.js";
import { convergenceCard } from "../cards/convergence.js";
import { failuresCard } from "../cards/failures.js";
import { headingCard } from "../cards/heading.js";
import { parallelCard } from "../cards/parallel.js";
import { searchCard } from "../cards/search.js";
import { tilesCard } from "../cards/tiles.js";
import { trialsCard } from "../cards/trials.js";
import { workersCard } from "../cards/workers.js";
import { h } from "../dom.js";
import { poll } from "../poll.js";

const ROWS = [
  [headingCard],
  [adviceCard],
  [tilesCard],
  [bestCard, convergenceCard],
  [brokenCard, parallelCard],
  [workersCard, failuresCard],
  [searchCard],
  [trialsCard],
];

export function sessionPage(main, name, signal) {
  document.title = `${name} · ude3`;
  const path = `sessions/${encodeURIComponent(name)}`;
  const session = {
    name,
    path,
    main,
    view: (part, query = {}) => `dashboard/${path}/${part}?${new URLSearchParams(query)}`,
    sampling: { span: "all", first_variable: 0 },
    refresh: poll(refresh, signal),
    openTrial: (id) => openTrial(session, id),
  };
  const rows = ROWS.map((row) => row.map((make) => make(session)));
  const board = h(
    "div.board",
    { hidden: true },
    rows.map((row) =>
      h(
        "div.row",
        row.map((card) => card.element),
      ),
    ),
  );
  const notice = h("div", h("p.empty", "Loading…"));
  const shown = new Map();
  main.append(notice, board);

  async function refresh() {
    try {
      await update(await get(`dashboard/${path}`));
    } catch (error) {
      if (error.status !== 404) throw error;
      board.hidden = true;
      notice.hidden = false;
      notice.replaceChildren(missing(error.message));
    }
    main.dataset.loaded = "";
  }

  async function update(overview) {
    const cards = rows.flat().filter((card) => card.applies?.(overview) ?? true);
    const sources = new Map(cards.map((card) => [card, card.source?.(overview)]));
    const version = (card) => `${overview.revision} ${sources.get(card)}`;
    const stale = cards.filter((card) => !card.source || shown.get(card) !== version(card));
    const wanted = new Set(stale.map((card) => sources.get(card)).filter(Boolean));
    const data = new Map(await Promise.all([...wanted].map(async (source) => [source, await get(source)])));

    notice.hidden = true;
    board.hidden = false;
    for (const card of rows.flat()) card.element.hidden = !cards.includes(card);
    for (const card of stale) {
      card.show(overview, data.get(sources.get(card)));
      shown.set(card, version(card));
    }
  }
}

function missing(detail) {
  return h("div.card.welcome", h("h1", "No such session"), h("p", detail));
}
