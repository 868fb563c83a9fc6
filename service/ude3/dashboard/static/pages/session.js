// A session's page. A card has an `element` and `show(overview, data)`. It may say when it `applies`, and name
// the `source` of its data. That is fetched again only when its address changes, or the version that it `follows`.
// A card that `waits` is shown before its data come, and one that can be `refused` is told why they did not.
// Both calls end with the source. What is no card can listen for the session's event "overview".

import { addressOf } from "../address.js";
import { get } from "../api.js";
import { adviceCard, notesCard } from "../cards/advice.js";
import { bestCard } from "../cards/best.js";
import { brokenCard } from "../cards/broken.js";
import { convergenceCard } from "../cards/convergence.js";
import { failingCard, failuresCard } from "../cards/failures.js";
import { frontCard } from "../cards/front.js";
import { headingCard } from "../cards/heading.js";
import { importanceCard } from "../cards/importance.js";
import { parallelCard } from "../cards/parallel.js";
import { pickedCard } from "../cards/picked.js";
import { pricesCard } from "../cards/prices.js";
import { revisionsCard } from "../cards/revisions.js";
import { scatterCard } from "../cards/scatter.js";
import { searchCard } from "../cards/search.js";
import { slicesCard } from "../cards/slices.js";
import { tilesCard } from "../cards/tiles.js";
import { trialsCard } from "../cards/trials.js";
import { whatIfCard } from "../cards/what-if.js";
import { workersCard } from "../cards/workers.js";
import { followTrials } from "../dialogs/trial.js";
import { h } from "../dom.js";
import { Pick } from "../pick.js";
import { poll } from "../poll.js";

const TABS = {
  "": [
    "Overview",
    [
      [notesCard],
      [tilesCard],
      [frontCard],
      [bestCard, convergenceCard],
      [workersCard, failuresCard],
      [searchCard],
      [revisionsCard],
      [trialsCard],
    ],
  ],
  explore: ["Explore", [[scatterCard, brokenCard], [parallelCard], [pickedCard], [failingCard]]],
  understand: ["Understand", [[pricesCard, whatIfCard], [importanceCard], [slicesCard]]],
};
const MODEL_SECONDS = 30; // models cost the server far more than any other view, so they are kept this long

const samplings = new Map(); // by session, so that Explore is found as it was left

/** A list is sent as its key several times. */
const queryOf = (fields) =>
  new URLSearchParams(Object.entries(fields).flatMap(([key, value]) => [value].flat().map((each) => [key, each])));

export function sessionPage(main, { name, view, trial }, signal) {
  document.title = `${name} · ude3`;
  const tab = Object.hasOwn(TABS, view) ? view : "";
  const path = `sessions/${encodeURIComponent(name)}`;
  if (!samplings.has(name)) samplings.set(name, { span: "all", first: 0 });
  const session = Object.assign(new EventTarget(), {
    name,
    path,
    main,
    explained: trial === null ? {} : { trial },
    overview: null,
    versions: null,
    pick: new Pick(name),
    address: (view) => addressOf({ name, view }),
    view: (part, query = {}) => `dashboard/${path}/${part}?${queryOf(query)}`,
    sampling: samplings.get(name),
    resample(change) {
      Object.assign(session.sampling, change);
      session.refresh();
    },
    refresh: poll(refresh, signal),
  });
  session.openTrial = followTrials(session, signal);
  session.pick.addEventListener("change", session.refresh);
  const makers = [[headingCard], [() => tabsCard(session, tab)], [adviceCard], ...TABS[tab][1]];
  const rows = makers.map((row) => row.map((make) => make(session)));
  const line = (row) =>
    h(
      "div.row",
      row.map((card) => Object.assign(card.element, { hidden: true })),
    );
  const board = h("div.board", { hidden: true }, rows.map(line));
  const notice = h("div", h("p.empty", "Loading…"));
  const shown = new Map();
  let modelled = null;
  main.append(notice, board);

  async function refresh() {
    try {
      await update((session.overview = await get(`dashboard/${path}`)));
    } catch (error) {
      if (error.status !== 404) throw error;
      board.hidden = true;
      notice.hidden = false;
      notice.replaceChildren(h("div.card.welcome", h("h1", "No such session"), h("p", error.message)));
    }
    main.dataset.loaded = "";
  }

  function versionsOf({ versions, state }) {
    const isOld = !modelled || Date.now() - modelled.at > 1000 * MODEL_SECONDS;
    if (isOld || state !== "running" || versions.question !== modelled.question)
      modelled = { ...versions, at: Date.now() };
    return { ...versions, models: modelled.results };
  }

  /** Each card is shown as its data arrive, so a slow one holds up no other. */
  async function update(overview) {
    const [versions, requests] = [(session.versions = versionsOf(overview)), new Map()];
    notice.hidden = true;
    board.hidden = false;
    session.dispatchEvent(new Event("overview"));

    async function refreshCard(card) {
      if (!(card.applies?.(overview) ?? true)) {
        card.element.hidden = true;
        return shown.delete(card);
      }
      const source = card.source?.(overview);
      const version = `${versions[card.follows ?? "results"]} ${source}`;
      if (source && shown.get(card) === version) return;
      if (source && !requests.has(source)) requests.set(source, get(source));
      if (card.waits) card.element.hidden = false;
      const data = await requests.get(source)?.catch((error) => {
        if (card.refused && error.status >= 404 && error.status < 500) return card.refused(error.message, source);
        throw error;
      });
      if (!source || data) {
        card.element.hidden = false;
        card.show(overview, data, source);
      }
      shown.set(card, version);
    }

    const failure = (await Promise.allSettled(rows.flat().map(refreshCard))).find((each) => each.reason);
    if (failure) throw failure.reason;
  }
}

function tabsCard(session, current) {
  const link = ([tab, [title]]) =>
    h("a", { href: session.address(tab), "aria-current": tab === current && "page" }, title);
  return {
    element: h("nav.tabs", { "aria-label": "Views of the session" }, Object.entries(TABS).map(link)),
    show() {},
  };
}
