// The state of the page as the fragment of its address. People keep these links: docs/playground.md has the format.
const defaults = { text: "", dialect: "cl", let: [], macro: [], backquote: "", comma: "", steps: "", reading: "", level: "", seed: "" };

export const complete = state => ({ ...defaults, ...state });

export function fromFragment(fragment) {
  const given = new URLSearchParams(fragment.replace(/^#/, ""));
  const names = Object.keys(defaults).filter(name => given.has(name));
  return Object.fromEntries(names.map(name => [name, Array.isArray(defaults[name]) ? given.getAll(name) : given.get(name)]));
}

// Brackets and quotes are encoded too, since mail and Markdown would end a link at them.
const encode = value => encodeURIComponent(value.toWellFormed()).replace(/[!'()*]/g, c => `%${c.charCodeAt(0).toString(16).toUpperCase()}`);

export const toFragment = state =>
  "#" + Object.keys(defaults)
    .flatMap(name => [state[name]].flat().filter(value => value || name === "text").map(value => `${name}=${encode(value)}`))
    .join("&");
