// Keeps a page fresh without costing the workers: it rests far longer than it works, and sleeps while hidden.

const REST = { least: 2000, most: 15_000, timesTheWork: 25 };

/** Runs `refresh` until `signal` aborts, never two at once. Returns a function that asks for the next one now. */
export function poll(refresh, signal) {
  const trouble = document.getElementById("trouble");
  let wanted = false;
  let wake = () => {};
  const now = () => {
    wanted = true;
    wake();
  };

  async function attempt() {
    const began = performance.now();
    const error = await refresh().then(
      () => null,
      (error) => error,
    );
    if (signal.aborted) return 0;
    const message = error ? `${error.message} What you see may be out of date. Trying again…` : "";
    if (trouble.textContent !== message) trouble.textContent = message;
    trouble.hidden = !error;
    if (error && error.status === undefined) console.error(error);
    return performance.now() - began;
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
