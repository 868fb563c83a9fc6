// Shows the page that the address names.

import { access } from "./api.js";
import { listPage } from "./pages/list.js";
import { sessionPage } from "./pages/session.js";
import { signInPage } from "./pages/sign-in.js";

const signOut = document.getElementById("sign-out");
let visit = new AbortController();

function show() {
  visit.abort();
  visit = new AbortController();
  const main = document.createElement("main");
  document.querySelector("main").replaceWith(main);
  document.getElementById("trouble").hidden = true;
  signOut.hidden = !access.token;

  const [, name, tab, query] = location.hash.match(/^#\/sessions\/([^/?]+)\/?([^?]*)\??(.*)/) ?? [];
  if (access.needed && !access.token) signInPage(main);
  else if (name) sessionPage(main, name, tab, new URLSearchParams(query), visit.signal);
  else listPage(main, visit.signal);
}

signOut.addEventListener("click", () => access.forget());
access.addEventListener("change", show);
addEventListener("hashchange", show);
show();
