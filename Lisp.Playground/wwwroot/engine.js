// Calls the worker, one job at a time. A worker that fails or takes too long is replaced.
const patience = 4000;

// A job that waits is dropped when a newer one of its method comes.
const waiting = new Map();
let worker, running, isReady, timer;

function start() {
  isReady = false;
  worker = new Worker("worker.js", { type: "module" });
  worker.addEventListener("message", ({ data }) => {
    isReady = true;
    finish(job => job.resolve(data));
  });
  worker.addEventListener("error", () => abandon(isReady ? "This is too much for the playground." : "LispKit could not be loaded."));
}

function finish(settle) {
  clearTimeout(timer);
  if (running) settle(running);
  running = undefined;
  next();
}

function abandon(reason) {
  const jobs = isReady ? [] : [...waiting.values()];
  worker.terminate();
  if (isReady) start();
  else worker = undefined;
  for (const job of jobs) job.reject(new Error(reason));
  finish(job => job.reject(new Error(reason)));
}

function next() {
  if (!isReady || running || waiting.size === 0) return;
  [running] = waiting.values();
  waiting.delete(running.message[0]);
  worker.postMessage(running.message);
  timer = setTimeout(() => abandon("This takes too long, so it was stopped."), patience);
}

/** Gives a method's answer, unless a newer call takes its place first. */
export function call(...message) {
  if (!worker) start();
  return new Promise((resolve, reject) => {
    waiting.set(message[0], { message, resolve, reject });
    next();
  });
}
