// Keeps a page fresh without costing the workers: it rests far longer than it works, and sleeps while hidden.

import { isAnswering } from "./api.js";

const REST = { least: 2000, most: 15_000, timesTheWork: 25 };
const PATIENCE = 3000; // for a refresh, and then again for a sign of life

/** Runs `refresh` until `signal` aborts, never two at once. Returns a function that asks for the next one now. */
export function poll(refresh, signal) {
  const trouble = document.getElementById("trouble");
  let wanted = false;
  let wake = () => {};
  const now = () => {
    wanted = true;
    wake();
  };

  function complain(cause) {
    if (signal.aborted) return;
    const message = cause ? `${cause} What you see may be out of date. Trying again…` : "";
    if (trouble.textContent !== message) trouble.textContent = message;
    trouble.hidden = !cause;
  }

  /** A refresh may be slow for a good reason, such as a model. So the server is asked whether it hangs. */
  function watch() {
    let isOver = false;
    const timer = setInterval(async () => {
      if (!(await isAnswering(PATIENCE)) && !isOver) complain("The server does not answer.");
    }, PATIENCE);
    return () => {
      isOver = true;
      clearInterval(timer);
    };
  }

  async function attempt() {
    const [began, stopWatching] = [performance.now(), watch()];
    const error = await refresh().then(
      () => null,
      (error) => error,
    );
    stopWatching();
    complain(error?.message);
    if (error && error.status === undefined && !signal.aborted) console.error(error);
    return error ? 0 : performance.now() - began;
  }

  async function loop() {
    for (let first = true; !signal.aborted; first = false) {
      wanted = false;
      const work = first || !document.hidden ? await attempt() : 0;
      const rest = first ? REST.least : Math.min(Math.max(work * REST.timesTheWork, REST.least), REST.most);
      if (!wanted) await new Promise((resolve) => setTimeout((wake = resolve), rest));
    }
  }

  document.addEventListener("visibilitychange", now, { signal });
  queueMicrotask(loop);
  return now;
}
