// The browser's history is the only one. Its entries are numbered here, so that Undo and Redo can
// walk them without ever leaving the studio.

let walking = Promise.resolve();
let lastKnown = 0; // for a browser that keeps nothing

const entry = () => (history.state?.run ? history.state : { run: Math.random(), step: 0 });

function lastStep() {
  try {
    return Number(sessionStorage.getItem(`skerry-steps ${entry().run}`));
  } catch {
    return lastKnown;
  }
}

// What lay ahead of this entry is gone, or is another page.
function endHere() {
  lastKnown = entry().step;
  try {
    sessionStorage.setItem(`skerry-steps ${entry().run}`, lastKnown);
  } catch {
    // As above.
  }
}

export function writeAddress(address, isStep) {
  const state = entry();
  history[isStep ? "pushState" : "replaceState"]({ ...state, step: state.step + Boolean(isStep) }, "", address + location.hash);
  if (isStep) endHere();
}

export const canWalk = (way) => (way < 0 ? entry().step > 0 : entry().step < lastStep());

// One at a time, since the history moves only some time after it is asked to.
export function walk(way) {
  walking = walking.then(() => canWalk(way) && new Promise((resume) => {
    addEventListener("popstate", resume, { once: true });
    setTimeout(resume, 1000); // a browser keeps only so many entries
    history.go(way);
  }));
}

// A note stays with this step, and with those that follow from it.
export const note = (name, value) => history.replaceState({ ...entry(), [name]: value }, "");

export const noted = (name) => entry()[name];

addEventListener("submit", (event) => event.defaultPrevented || event.target.method === "dialog" || endHere());
addEventListener("click", (event) => {
  if (!event.defaultPrevented && !(event.ctrlKey || event.metaKey || event.shiftKey) && event.target.closest("a[href]")) endHere();
});
