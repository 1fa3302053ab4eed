// Without this script a page shows every step, as it does on paper.
const moves = new WeakMap();

/** Gives each derivation inside an element its buttons. */
function addStepping(root) {
  for (const stepper of root.querySelectorAll(".stepper")) {
    const steps = [...stepper.querySelectorAll(".step")];
    const [back, next] = stepper.querySelectorAll("button");
    let current = 0;
    const move = distance => {
      current = Math.max(0, Math.min(steps.length - 1, current + distance));
      steps.forEach((step, index) => step.classList.toggle("current", index === current));
      stepper.querySelector("output").textContent = `Step ${current + 1} of ${steps.length}`;
      back.setAttribute("aria-disabled", current === 0);
      next.setAttribute("aria-disabled", current === steps.length - 1);
    };
    back.addEventListener("click", () => move(-1));
    next.addEventListener("click", () => move(1));
    stepper.classList.add("stepping");
    stepper.querySelector("nav").hidden = false;
    moves.set(stepper, move);
    move(0);
  }
}

// Outside a form, the keys work on the derivation that has the focus, or else on the first that is not scrolled past.
document.addEventListener("keydown", event => {
  const distance = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
  if (!distance || event.altKey || event.ctrlKey || event.metaKey || event.target.closest("form, .scroll")) return;
  const stepper = event.target.closest(".stepper")
    ?? [...document.querySelectorAll(".stepper")].find(element => element.getBoundingClientRect().bottom > 0);
  if (!stepper) return;
  event.preventDefault();
  moves.get(stepper)(distance);
});

addStepping(document);
