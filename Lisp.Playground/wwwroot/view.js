// Draws answers. Only HTML that LispKit has made and escaped is set as HTML; all else is set as text.
export const $ = id => document.getElementById(id);

const longestOverlay = 10000;

function element(name, className, ...children) {
  const made = document.createElement(name);
  made.className = className;
  made.append(...children);
  return made;
}

/** Shows the editor's text with a class for each mark that covers a stretch of it. */
export function paint(text, marks = []) {
  const isPlain = text.length > longestOverlay;
  $("overlay").parentElement.classList.toggle("plain", isPlain);
  const shown = isPlain ? "" : `${text} `;
  const placed = marks.filter(mark => mark.start !== undefined).map(mark => ({ ...mark, end: Math.max(mark.end, mark.start + 1) }));
  const edges = [...new Set([0, shown.length, ...placed.flatMap(mark => [mark.start, mark.end])])].sort((a, b) => a - b);
  $("overlay").replaceChildren(...edges.slice(1).map((end, index) => {
    const kinds = placed.filter(mark => mark.start < end && end <= mark.end).map(mark => mark.kind);
    return element("span", kinds.join(" "), shown.slice(edges[index], end));
  }));
}

const paragraph = (className, ...children) => element("p", className, ...children);
const code = text => element("pre", "", element("code", "", text));

/** Sets the Lisp in a finding's note as code: `(m x) becomes (f x x)`, or `(a b) is made only once, ...`. */
function example(note) {
  const call = /^(?:at (.*?), )?(\(.*?) becomes (.*?)(?:, (where the caller's .*))?$/.exec(note);
  if (call) {
    const [, place, form, expansion, remark] = call;
    const parts = [paragraph("", place ? `The call at ${place}` : "A call such as"), code(form), paragraph("", "becomes"), code(expansion)];
    return remark ? [...parts, paragraph("", remark)] : parts;
  }
  const constant = /^(\(.*) (is made only once, .*)$/.exec(note);
  return constant ? [code(constant[1]), paragraph("", constant[2])] : [paragraph("", note)];
}

function problem({ kind, message, help, note }) {
  const box = element("div", kind, paragraph("message", message));
  if (note) box.append(...example(note));
  if (help) box.append(paragraph("cure", element("b", "", "Help: "), help));
  return box;
}

export function showProblems(problems) {
  $("problems").replaceChildren(...problems.map(problem));
  $("text").setAttribute("aria-invalid", problems.some(({ kind }) => kind === "error"));
}

export function showResult(html) {
  $("result").innerHTML = html;
  addStepping($("result")); // from page.js
  for (const figure of $("result").querySelectorAll(".scroll")) figure.tabIndex = 0;
}
