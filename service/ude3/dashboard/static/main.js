// Shows the page that the address names.

import { addressOf, currentPlace } from "./address.js";
import { access } from "./api.js";
import { listPage } from "./pages/list.js";
import { sessionPage } from "./pages/session.js";
import { signInPage } from "./pages/sign-in.js";

const signOut = document.getElementById("sign-out");
let visit = new AbortController();
let shown;

/** A trial opens over its page, which stays as it is. */
const pageAddress = () => addressOf({ ...currentPlace(), open: null });

function show() {
  visit.abort();
  visit = new AbortController();
  shown = pageAddress();
  const main = document.createElement("main");
  document.querySelector("main").replaceWith(main);
  document.getElementById("trouble").hidden = true;
  signOut.hidden = !access.token;

  const place = currentPlace();
  if (access.needed && !access.token) signInPage(main);
  else if (place.name) sessionPage(main, place, visit.signal);
  else listPage(main, visit.signal);
}

signOut.addEventListener("click", () => access.forget());
access.addEventListener("change", show);
addEventListener("hashchange", () => pageAddress() !== shown && show());
show();
