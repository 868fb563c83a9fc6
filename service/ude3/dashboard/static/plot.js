// Line charts by Plotly, which is large, and so is run only once there is something to draw.
// Plotly reads markup in its labels. It is given numbers alone: all names stand in the page around it.

import { h } from "./dom.js";

const CONFIG = { displayModeBar: false, showTips: false, doubleClick: "autosize" };

/** Running Plotly holds up the page for a moment, so the text is painted first. */
async function load() {
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  await import("./plotly.min.js");
}

export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** Matches the swatch of the same classes in a legend. */
export function line(x, y, name, tint, dash = "solid", shape = "linear") {
  const mode = x.length > 1 ? "lines" : "markers";
  return { x, y, name, mode, line: { color: colour(tint), width: 2, dash, shape }, hovertemplate: "%{y:.6~g}" };
}

/** Logarithmic where the values are positive and span decades. */
export function fittingAxis(values) {
  const least = Math.min(...values);
  const decades = Math.log10(Math.max(...values)) - Math.log10(least);
  if (!(least > 0 && decades > 1.5)) return { type: "linear" };
  return { type: "log", dtick: decades < 2.5 ? "D2" : Math.ceil(decades / 5), minorloglabels: "complete" };
}

function layout(element, { x, y }) {
  const axis = { gridcolor: colour("grid"), zeroline: false, exponentformat: "e", automargin: true, nticks: 6 };
  const spikes = { spikecolor: colour("muted"), spikethickness: -2, spikedash: "dot" };
  const baseline = { showgrid: false, showline: true, linecolor: colour("border") };
  return {
    width: element.clientWidth,
    height: element.clientHeight,
    margin: { l: 52, r: 12, t: 8, b: 24 },
    paper_bgcolor: colour("surface"),
    plot_bgcolor: colour("surface"),
    font: { family: getComputedStyle(element).fontFamily, size: 11, color: colour("muted") },
    hovermode: "x unified",
    hoverdistance: -1,
    hoverlabel: { bordercolor: colour("border"), font: { color: colour("text") }, namelength: -1 },
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger should scroll the page
    showlegend: false,
    uirevision: `${x?.type} ${y?.type}`, // a refresh keeps the zoom
    xaxis: { ...axis, ...spikes, ...baseline, exponentformat: "SI", hoverformat: ",d", ...x },
    yaxis: { ...axis, ticklabelstandoff: 6, ...y },
  };
}

export function chart() {
  const element = h("div.chart", { role: "img" });
  let latest;
  let drawnAt;

  function render() {
    const size = `${element.clientWidth} ${element.clientHeight}`;
    if (!element.clientWidth || size === drawnAt) return;
    drawnAt = size;
    Plotly.react(element, latest.traces, layout(element, latest.axes), CONFIG);
    element.setAttribute("aria-busy", "false");
  }

  async function renderOnceLoaded() {
    element.setAttribute("aria-busy", "true");
    try {
      await load();
      setTimeout(render); // one chart a task, so that the page answers in between
    } catch {
      element.setAttribute("aria-busy", "false");
      element.replaceChildren(h("p.empty", "The charts could not be loaded. Reload the page."));
    }
  }

  new ResizeObserver(() => latest && window.Plotly && setTimeout(render)).observe(element);
  return {
    element,
    draw(description, traces, axes = {}) {
      element.setAttribute("aria-label", description);
      [latest, drawnAt] = [{ traces, axes }, null];
      if (window.Plotly) render();
      else renderOnceLoaded();
    },
  };
}
