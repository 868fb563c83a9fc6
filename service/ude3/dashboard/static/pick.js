// The filters that pick results. They belong to the session, and last as long as the tab.
// The server applies them to all results, for the table and the export. `passes` does so for those that are drawn.

import { serverUrl } from "./api.js";

export const isFeasible = (standing) => ["front", "feasible"].includes(standing);

function admits({ low, high, labels }, column, at) {
  const value = column?.values[at] ?? null;
  if (value === null) return false;
  return labels ? labels.includes(column.labels?.[value]) : (low ?? value) <= value && value <= (high ?? value);
}

export class Pick extends EventTarget {
  /** By a column's key: a range from `low` to `high`, where null is an open end, or some `labels` of a choice. */
  brushes = {};
  feasible = false;
  #key;

  constructor(name) {
    super();
    this.#key = `ude3 filters for ${serverUrl} ${name}`;
    Object.assign(this, JSON.parse(sessionStorage.getItem(this.#key)));
  }

  get keys() {
    return Object.keys(this.brushes);
  }

  get isSet() {
    return this.feasible || this.keys.length > 0;
  }

  toString() {
    return JSON.stringify({ brushes: this.brushes, feasible: this.feasible });
  }

  passes({ standings, series }, at) {
    if (this.feasible && !isFeasible(standings[at])) return false;
    return this.keys.every((key) => admits(this.brushes[key], series[key], at));
  }

  /** Null removes the brush. */
  brush(key, brush) {
    const brushes = Object.entries({ ...this.brushes, [key]: brush }).filter(([, each]) => each);
    this.change({ brushes: Object.fromEntries(brushes) });
  }

  change(fields) {
    Object.assign(this, fields);
    if (this.isSet) sessionStorage.setItem(this.#key, this);
    else sessionStorage.removeItem(this.#key);
    this.dispatchEvent(new Event("change"));
  }
}
