// Exporting. While filters are set, the user chooses between the results that pass them and every trial.

import { download, get } from "../api.js";
import { fill, h } from "../dom.js";
import { count, plural } from "../format.js";
import { action, button, openDialog } from "../widgets.js";

export const exportAll = ({ path, name }, format) => download(`${path}/export?format=${format}`, `${name}.${format}`);

export async function askWhatToExport(session, format) {
  const [choices, error] = [h("div.stack", h("p.note", "Counting…")), h("p.error", { role: "alert" })];
  const dialog = openDialog(session.main, "small", `Export ${format.toUpperCase()}`, h("div", choices, error));
  const saving = (save) => action(error, () => save().then(() => dialog.close()));
  const pick = String(session.pick);
  const picked = await get(session.view("picked", { pick })).catch((failure) => fill(error, failure.message));
  const exportPicked = () =>
    download(session.view("export", { pick, until: picked.until, format }), `${session.name}-picked.${format}`);
  fill(
    choices,
    picked && h("p.note", `The filters keep ${count(picked.count)} of ${plural(picked.results, "result")}.`),
    picked?.count > 0 &&
      button(`The ${plural(picked.count, "picked result")}`, saving(exportPicked), { class: "primary" }),
    button(
      "Every trial",
      saving(() => exportAll(session, format)),
    ),
  );
  choices.querySelector("button").focus();
}
