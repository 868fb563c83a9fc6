import { access } from "../api.js";
import { h } from "../dom.js";

export function signInPage(main) {
  document.title = "Sign in · ude3";
  const token = h("input", { id: "token", type: "password", required: true, autocomplete: "current-password" });
  const error = h("p.error", { role: "alert" }, access.refused && "The server did not accept that token.");

  function onsubmit(event) {
    event.preventDefault();
    const given = token.value.trim();
    if (/^[ -~]+$/.test(given)) access.keep(given);
    else error.textContent = "A token has only ASCII letters, digits and signs. Copy it again.";
  }

  main.append(
    h(
      "form.card.sign-in",
      { onsubmit },
      h("h1", "Sign in"),
      h(
        "p.note",
        "Give this server's ",
        h("code", "UDE3_TOKEN"),
        ", or its worker token just to look. It is kept until you close this tab.",
      ),
      h("label", { for: "token" }, "Token"),
      token,
      error,
      h("button.primary", "Sign in"),
    ),
  );
  token.focus();
}
