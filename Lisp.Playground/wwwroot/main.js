// Keeps the form, the address and the answer in step.
import { call } from "./engine.js";
import { lessons } from "./lessons.js";
import { complete, fromFragment, toFragment } from "./link.js";
import { $, paint, showProblems, showResult } from "./view.js";

const longestLink = 20000;
const lines = id => $(id).value.split("\n").filter(line => line.trim());
let seed = "", latest = 0, linkTimer, lastLesson;

const current = () => ({
  text: $("text").value,
  dialect: $("dialect").value,
  let: lines("let"),
  macro: lines("macro").map(line => line.trim()),
  backquote: $("backquote").value,
  comma: $("comma").value,
  steps: $("steps").checked ? "all" : "",
  reading: $("reading").checked ? "on" : "",
  level: seed && $("level").value,
  seed,
});

function load(given) {
  const state = complete(given);
  for (const id of ["text", "dialect", "backquote", "comma"]) $(id).value = state[id];
  $("dialect").value ||= "cl";
  $("let").value = state.let.map(line => line.replaceAll("\n", " ")).join("\n");
  $("macro").value = state.macro.join("\n");
  $("steps").checked = state.steps === "all";
  $("reading").checked = state.reading === "on";
  $("readtable").open ||= Boolean(state.backquote || state.comma || state.macro.length);
  if (/^[1-4]$/.test(state.level)) $("level").value = state.level;
  if (/^\d{1,9}$/.test(state.seed)) seed = state.seed;
  update();
  if (seed) practise();
}

// Browsers limit how often a page may change its address.
function saveLink() {
  clearTimeout(linkTimer);
  linkTimer = setTimeout(() => {
    if ($("text").value.length <= longestLink) history.replaceState(null, "", toFragment(current()));
  }, 100);
}

// A lesson invites small changes. Its note stays while half of its text does, and that is half of the new text.
function isEditOf(original, text) {
  const shorter = Math.min(original.length, text.length);
  let start = 0, end = 0;
  while (start < shorter && original[start] === text[start]) start++;
  while (start + end < shorter && original.at(-1 - end) === text.at(-1 - end)) end++;
  return 2 * (start + end) >= Math.max(original.length, text.length);
}

async function update() {
  const state = current(), turn = ++latest;
  const lesson = lessons.findIndex(({ text }) => text === state.text);
  $("lesson").value = lesson < 0 ? "" : lesson;
  lastLesson = lessons[lesson] ?? lastLesson;
  $("note").textContent = lastLesson && isEditOf(lastLesson.text, state.text) ? lastLesson.note : "";
  $("result").setAttribute("aria-busy", true);
  paint(state.text);
  saveLink();

  const [html, ...rows] = await call("Show", state.text, state.dialect, state.let, state.macro, state.backquote || "`", state.comma || ",", state.steps === "all", state.reading === "on")
    .catch(failure => ["", `error\t\t\t${failure.message}`]);
  if (turn !== latest) return;
  const marks = rows.map(row => row.split("\t")).map(([kind, start, end, message, help, note]) => ({ kind, start: start ? +start : undefined, end: +end, message, help, note }));
  paint(state.text, marks);
  showProblems(marks.filter(mark => mark.message));
  showResult(html);
  $("result").setAttribute("aria-busy", false);
}

async function practise(answer = null, reveals = false) {
  const [question, right, verdict, message] = await call("Practise", $("dialect").value, +$("level").value, +seed, answer)
    .catch(failure => [undefined, "", "wrong", failure.message]);
  if (question) $("question").innerHTML = question;
  $("exercise").hidden = false;
  $("verdict").className = reveals ? "right" : verdict;
  $("verdict").textContent = reveals ? `One answer is ${right}` : message;
}

function anotherExercise() {
  seed = String(Math.floor(Math.random() * 100000));
  $("answer").value = "";
  saveLink();
  practise();
}

function loadAddress() {
  const linked = fromFragment(location.hash);
  lastLesson = undefined;
  load("text" in linked ? linked : { ...lessons[1], ...linked });
}

$("lesson").append(...lessons.map((lesson, index) => new Option(lesson.title, index)));
$("inputs").addEventListener("input", ({ target }) => {
  if (target.id === "lesson") return target.value && load(lessons[target.value]);
  update();
  if (target.id === "dialect" && seed) practise();
});
$("inputs").addEventListener("submit", event => event.preventDefault());
$("another").addEventListener("click", anotherExercise);
$("level").addEventListener("change", anotherExercise);
$("reveal").addEventListener("click", () => practise(null, true));
$("practice").addEventListener("submit", event => {
  event.preventDefault();
  practise($("answer").value.slice(0, 2000));
});
addEventListener("hashchange", loadAddress);
loadAddress();
