// What the part after # says: #/sessions/NAME/VIEW?trial=ID&open=ID. `trial` is explained, and `open` lies on top.

const idIn = (query, key) => (/^\d{1,15}$/.test(query.get(key)) ? Number(query.get(key)) : null);

export function currentPlace() {
  const [, name, view, text] = location.hash.match(/^#\/sessions\/([^/?]+)\/?([^?]*)\??(.*)/) ?? [];
  const query = new URLSearchParams(text);
  return { name, view, trial: idIn(query, "trial"), open: idIn(query, "open") };
}

export function addressOf({ name, view, trial, open }) {
  if (!name) return "#/";
  const query = new URLSearchParams(Object.entries({ trial, open }).filter(([, id]) => Number.isInteger(id)));
  return `#/sessions/${name}${view ? `/${view}` : ""}${String(query) && `?${query}`}`;
}
