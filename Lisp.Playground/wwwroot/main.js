// Keeps the form, the address and the answer in step.
import { call } from "./engine.js";
import { lessons } from "./lessons.js";
import { complete, fromFragment, toFragment } from "./link.js";
import { $, paint, showProblems, showResult } from "./view.js";

const longestLink = 20000;
const lines = id => $(id).value.split("\n").filter(line => line.trim());
let seed = "", latest = 0, linkTimer;

const current = () => ({
  text: $("text").value,
  dialect: $("dialect").value,
  let: lines("let"),
  macro: lines("macro").map(line => line.trim()),
  backquote: $("backquote").value,
  comma: $("comma").value,
  steps: $("steps").checked ? "all" : "",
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

async function update() {
  const state = current(), turn = ++latest;
  const lesson = lessons.findIndex(({ text }) => text === state.text);
  $("lesson").value = lesson < 0 ? "" : lesson;
  if (lesson >= 0) $("note").textContent = lessons[lesson].note;
  $("result").setAttribute("aria-busy", true);
  paint(state.text);
  saveLink();

  const [html, ...rows] = await call("Show", state.text, state.dialect, state.let, state.macro, state.backquote || "`", state.comma || ",", state.steps === "all")
    .catch(failure => ["", `error\t\t\t${failure.message}`]);
  if (turn !== latest) return;
  const marks = rows.map(row => row.split("\t")).map(([kind, start, end, message, help]) => ({ kind, start: start ? +start : undefined, end: +end, message, help }));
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
  $("note").textContent = "";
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
