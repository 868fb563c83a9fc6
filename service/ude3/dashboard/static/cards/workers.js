// A timeline of what each worker has been doing.

import { along, fill, h, svg } from "../dom.js";
import { ago, count, duration, plural } from "../format.js";
import { badge, card, clipped, legend } from "../widgets.js";

const HEIGHT = { lane: 14, least: 22, most: 112 };
const WORDS = { done: "Done", leased: "Running", queued: "Queued", failed: "Failed", retracted: "Retracted" };

/** One name may run several trials at once. Each takes the first lane that is free. */
function inLanes(spans) {
  const ends = [];
  const placed = spans
    .toSorted((a, b) => a.start - b.start)
    .map((span) => {
      const free = ends.findIndex((end) => end <= span.start);
      const lane = free < 0 ? ends.length : free;
      ends[lane] = span.end;
      return { ...span, lane };
    });
  return [placed, Math.max(ends.length, 1)];
}

const isOpen = (span) => span.state === "leased" || span.state === "queued";

function label({ name, running, queued, last_heard, silent }, now) {
  const held = [running > queued && `${count(running - queued)} running`, queued && `${count(queued)} queued`];
  const status = `${held.filter(Boolean).join(", ") || "Idle"} · heard ${ago(now - last_heard)}`;
  return h("div.who", h("div", clipped(name || "(no name)"), silent && badge("silent")), h("span.note", status));
}

function track(worker, from, to) {
  const [spans, lanes] = inLanes(worker.spans);
  const height = Math.min(Math.max(lanes * HEIGHT.lane, HEIGHT.least), HEIGHT.most);
  const pitch = height / lanes;
  const at = (time) => Math.max(time - from, 0) / (to - from);
  const bars = spans.map(({ id, start, end, state, job, lane }) => {
    const box = {
      x: along(at(start)),
      width: along(Math.max(at(end) - at(start), 0.002)),
      y: (lane + 0.1) * pitch,
      height: 0.8 * pitch,
    };
    return svg(
      `rect.${state}`,
      { ...box, "data-trial": id },
      svg("title", `Trial ${id}${job ? `, job ${job}` : ""}: ${WORDS[state].toLowerCase()}, ${duration(end - start)}`),
    );
  });
  const failed = spans.filter((span) => span.state === "failed");
  const crosses = failed.map(({ start, end, lane }) =>
    svg("text", { x: along((at(start) + at(end)) / 2), y: (lane + 0.5) * pitch }, "✕"),
  );
  return svg(
    "svg",
    {
      height,
      class: pitch < 4 && "dense",
      role: "img",
      "aria-label": `${plural(spans.length, "trial")}, ${failed.length} failed`,
    },
    bars,
    crosses,
  );
}

/** From the oldest finished trial shown: one long silence should not press all the work into a sliver. */
function period(workers, now, partial) {
  const spans = workers.flatMap((worker) => worker.spans);
  const finished = spans.filter((span) => !isOpen(span));
  const to = finished.length < spans.length || !spans.length ? now : Math.max(...finished.map((span) => span.end));
  const from = Math.min(...(partial && finished.length ? finished : spans).map((span) => span.start), to - 0.001);
  return [from, to];
}

export function workersCard(session) {
  const onclick = ({ target }) => target.dataset.trial && session.openTrial(target.dataset.trial);
  const [timeline, note] = [h("div.timeline", { onclick }), h("p.note")];
  const key = h("div");
  return {
    element: card("workers", "Workers", key, timeline, note),
    applies: ({ activity }) => activity.workers.length > 0,
    show({ activity: { now, partial, results, worker_count, workers: listed } }) {
      const workers = listed.map((worker) => ({
        ...worker,
        spans: worker.spans.map(([id, start, end, state, job]) => ({ id, start, end, state, job })),
      }));
      const isSeen = (state) => workers.some((worker) => worker.spans.some((span) => span.state === state));
      const states = Object.keys(WORDS).filter(isSeen);
      fill(key, legend(states.map((state) => [`block.${state}`, WORDS[state]])));
      const [from, to] = period(workers, now, partial);
      const ticks = [`−${duration(to - from)}`, `−${duration((to - from) / 2)}`, to === now ? "now" : "last result"];
      fill(
        timeline,
        workers.map((worker) => [label(worker, now), track(worker, from, to)]),
        h(
          "div.ticks",
          ticks.map((tick) => h("span", tick)),
        ),
      );
      fill(
        note,
        partial && `The latest ${plural(results, "result")}, and the trials that are running. `,
        workers.length < worker_count &&
          `${workers.length} of ${count(worker_count)} workers, chosen by the longest silence at work.`,
      );
    },
  };
}
