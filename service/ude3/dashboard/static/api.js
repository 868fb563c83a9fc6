// Requests to the server. Addresses are relative, so any path prefix works, and the token travels in a header.

export const serverUrl = new URL(".", location.href).href.replace(/\/$/, "");
const KEY = `ude3 token for ${serverUrl}`;

/** The token lasts as long as the tab. */
class Access extends EventTarget {
  needed = document.documentElement.dataset.access === "token";
  refused = false;

  get token() {
    return sessionStorage.getItem(KEY);
  }

  keep(token) {
    sessionStorage.setItem(KEY, token);
    this.dispatchEvent(new Event("change"));
  }

  forget({ refused = false } = {}) {
    this.refused = refused && Boolean(this.token);
    this.needed ||= refused;
    sessionStorage.removeItem(KEY);
    this.dispatchEvent(new Event("change"));
  }
}

export const access = new Access();

export class Refusal extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export async function request(path, options = {}) {
  const token = access.token;
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(path, { ...options, headers, cache: "no-store" }).catch(() => {
    throw new Refusal(0, "The server does not answer.");
  });
  if (response.ok) return response;
  if (response.status === 401 && token === access.token) access.forget({ refused: true });
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(response.status, problem.detail ?? `The server answered with status ${response.status}.`);
}

export async function get(path) {
  return (await request(path, { signal: AbortSignal.timeout(60_000) })).json();
}

/** A `body` that is text goes as it is. */
export async function send(method, path, body) {
  return (await request(path, { method, body: typeof body === "string" ? body : JSON.stringify(body) })).json();
}

export async function download(path, filename) {
  // A link cannot carry the token, so with one the file is fetched first. Without, it streams straight to disk.
  const href = access.token ? URL.createObjectURL(await (await request(path)).blob()) : path;
  Object.assign(document.createElement("a"), { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
