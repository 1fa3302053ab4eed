// Without this script the page shows every step, as it does on paper.
const steppers = [...document.querySelectorAll(".stepper")].map(element => {
  const steps = [...element.querySelectorAll(".step")];
  const [back, next] = element.querySelectorAll("button");
  let current = 0;
  const move = distance => {
    current = Math.max(0, Math.min(steps.length - 1, current + distance));
    steps.forEach((step, index) => step.classList.toggle("current", index === current));
    element.querySelector("output").textContent = `Step ${current + 1} of ${steps.length}`;
    back.setAttribute("aria-disabled", current === 0);
    next.setAttribute("aria-disabled", current === steps.length - 1);
  };
  back.addEventListener("click", () => move(-1));
  next.addEventListener("click", () => move(1));
  element.classList.add("stepping");
  element.querySelector("nav").hidden = false;
  move(0);
  return { element, move };
});

// The keys work on the first derivation that has not been scrolled past.
document.addEventListener("keydown", event => {
  const distance = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
  const stepper = steppers.find(({ element }) => element.getBoundingClientRect().bottom > 0);
  if (distance && stepper && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    stepper.move(distance);
  }
});
