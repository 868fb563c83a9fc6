// Setting a result aside.

import { newRequestId, send } from "../api.js";
import { h } from "../dom.js";
import { action, openDialog } from "../widgets.js";

/** `done` gets the reply. */
export function askToRetract(session, id, parent, done) {
  const reason = h("input", { id: "reason", placeholder: "Bad mesh", autofocus: true });
  const rerun = h("input", { type: "checkbox" });
  const error = h("p.error", { role: "alert" });
  let requestId = newRequestId();
  const onsubmit = action(error, async () => {
    const body = { ids: [id], reason: reason.value || null, rerun: rerun.checked, request_id: requestId };
    const reply = await send("POST", `${session.path}/retract`, body);
    dialog.close();
    await done(reply);
  });
  const dialog = openDialog(
    parent,
    "small",
    `Retract trial ${id}`,
    h(
      "form",
      { onsubmit, oninput: () => (requestId = newRequestId()) },
      h("p.note", "It keeps its values and stays charged, but counts for no best, model or chart. It can be restored."),
      h("label", { for: "reason" }, "Reason"),
      reason,
      h("label.toggle", rerun, "Simulate its design again, for one more evaluation"),
      error,
      h("button.primary", "Retract"),
    ),
  );
}
