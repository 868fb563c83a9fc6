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

/** The server names a field by its path, such as `designs[0]`. Here the user has just one before their eyes. */
function inPlainWords(detail) {
  const path = /(^|; )[a-z_]+\[\d+\](?:\.([^:]+))?: /g;
  return detail
    .replace(/^designs\[0\] /, "This design ")
    .replace(path, (_, before, field) => (field ? `${before}${field}: ` : before));
}

const NO_ANSWER = "The server does not answer.";

export async function request(path, options = {}) {
  const token = access.token;
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(path, { ...options, headers, cache: "no-store" }).catch(() => {
    throw new Refusal(0, NO_ANSWER);
  });
  if (response.ok) return response;
  if (response.status === 401 && token === access.token) access.forget({ refused: true });
  const problem = await response.json().catch(() => ({}));
  const detail = problem.detail ?? `The server answered with status ${response.status}.`;
  throw new Refusal(response.status, inPlainWords(detail));
}

async function exchange(path, options) {
  const response = await request(path, options);
  return response.json().catch(() => {
    throw new Refusal(0, NO_ANSWER);
  });
}

export const get = (path) => exchange(path, { signal: AbortSignal.timeout(60_000) });

/** A `body` that is text goes as it is. No request that the page sends is carried out twice if it is sent again. */
export async function send(method, path, body) {
  const text = typeof body === "string" ? body : JSON.stringify(body);
  return exchange(path, { method, body: text, signal: AbortSignal.timeout(300_000) }).catch((failure) => {
    if ([0, 502, 504].includes(failure.status))
      failure.message += " The request may have arrived. Trying again is safe.";
    throw failure;
  });
}

/** The reply of a dry run, if a revision with these fields would change nothing. */
export async function alreadyRevised(path, fields) {
  const reply = await send("PATCH", `${path}/definition?dry_run=true`, fields).catch(() => null);
  return reply?.changes.length === 0 ? reply : null;
}

/** Refused if another revision has followed the `expected` one, unless that was this very one, sent before. */
export function revise(path, fields, expected) {
  return send("PATCH", `${path}/definition?expect=${expected}`, fields).catch(async (failure) => {
    const reply = failure.status === 409 && (await alreadyRevised(path, fields));
    if (!reply) throw failure;
    return reply;
  });
}

/** Not `randomUUID`, which a page has only over TLS or from localhost. */
export const newRequestId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

export function isAnswering(milliseconds) {
  return fetch("health", { cache: "no-store", signal: AbortSignal.timeout(milliseconds) }).then(
    () => true,
    () => false,
  );
}

export async function download(path, filename) {
  // A link cannot carry the token, so with one the file is fetched first. Without, it streams straight to disk.
  if (!(await isAnswering(10_000))) throw new Refusal(0, NO_ANSWER);
  const href = access.token ? URL.createObjectURL(await (await request(path)).blob()) : path;
  Object.assign(document.createElement("a"), { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
