// What a moved limit would bring: the best stored design under it, and what its price predicts.

import { h } from "../dom.js";
import { NONE, number, plural, withError } from "../format.js";
import { clipped, feasibility, scroller, table, trialLink } from "../widgets.js";

const SMALL = 0.25; // of the limit, and of the objective. A price is a slope, and says nothing of a larger change

/**
 * To first order, the objective changes by price × (new limit − the design's value). Returns a sentence, and the
 * predicted `value` if there is one and the analysis is of the `best` design.
 */
export function forecast({ trial, objective, outputs, limits, why }, asked, best) {
  const priced = limits.find(({ name, side }) => name === asked.of && side === asked.side);
  const isLooser = asked.side !== "equals" && asked.limit > asked.from === ["max", "high"].includes(asked.side);
  if (why || priced?.price === null)
    return { says: `No change can be predicted from trial ${trial}. ${why ?? priced.why}` };
  if (!priced?.binding) return { says: isLooser && `It does not hold trial ${trial} back, so no gain is predicted.` };

  const [move, now, isBest] = [asked.limit - priced.value, outputs[objective].value, trial === best?.id];
  const change = priced.price * move;
  const size = Math.max(Math.abs(move / (asked.from || Infinity)), Math.abs(change / now));
  if (Math.abs(priced.price) <= 2 * priced.error) return { says: "Its price is too near 0 to predict a change." };
  if (size > SMALL) return { says: "Its price holds for small changes, and predicts nothing for one this large." };
  // A slope omits the curvature. Under a power law, that makes about this share of the change.
  const error = Math.hypot(priced.error * move, size * change, best?.objectives[0].error ?? 0);
  return {
    value: isBest && withError(now + change, error),
    says:
      `By its price, a search from trial ${trial} would ${change < 0 ? "lower" : "raise"} ${objective} by about ` +
      `${number(Math.abs(change), 2)}, unless another limit comes to bind.`,
  };
}

export function comparison(session, { now, best }, predicted) {
  const shown = (figure) => withError(figure.value, figure.error);
  const column = (heading, at) => [heading, (row) => row[at] ?? NONE, "numeric"];
  const columns = [
    [h("span.unseen", "Figure"), ([name]) => clipped(name), "name"],
    column("Now", 1),
    column("Best stored", 2),
    ...(predicted ? [column("Predicted", 3)] : []),
  ];
  const both = (describe) => [now, best].map((each) => each && describe(each));
  const objective = ({ name }, at) => [name, ...both((each) => shown(each.objectives[at])), at ? null : predicted];
  const rows = [
    ...session.overview.objectives.map(objective),
    ["Design", ...both(({ id }) => trialLink(session, id))],
    ["Outcome", ...both(feasibility)],
  ];
  return scroller("The best design now and then", table(columns, rows));
}

export function remarks({ front_size }, { now, best, outside }) {
  return [
    front_size > 0 && "The best of a front is its most balanced design.",
    !best && "No stored result would count.",
    best && best.id === now?.id && "Of the stored results, the same one would be the best.",
    outside > 0 && `${plural(outside, "result")} would lie outside the ranges.`,
    "Nothing is simulated here, so a search under the new limit may do better.",
  ].filter(Boolean);
}
