// What the cards share that draw on one sample of the results.

import { plural } from "../format.js";

export const hasResults = ({ evaluations, imported, retracted }) => evaluations + imported > retracted;

export function sampled(session) {
  return {
    applies: hasResults,
    source: () => session.view("sample", { ...session.sampling, brushed: session.pick.keys }),
  };
}

/** Says which results a figure comes from. */
export function sampleName({ met, partial }, span) {
  const results = plural(met, "result");
  return !partial ? results : span === "all" ? `an even sample of ${results}` : `the latest ${results}`;
}
