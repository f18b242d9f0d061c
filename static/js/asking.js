// Asking the server for things that it may be too busy to give yet.

const TRY_AGAIN = [429, 503];
const LONGEST_WAIT_S = 5;

export const pause = (seconds) => new Promise((resume) => setTimeout(resume, 1000 * seconds));

// The address of one of a permalink's files.
export const fileOf = (link, name) => link.replace(/\/(?=\?|$)/, `/${name}`);

// Gives null if the answer stopped being wanted while it waited for its turn.
export async function fetchPatiently(address, stillWanted = () => true) {
  do {
    const response = await fetch(address);
    if (response.ok) return response;
    const wait = Number(response.headers.get("Retry-After") ?? 1);
    if (!TRY_AGAIN.includes(response.status) || wait > LONGEST_WAIT_S) {
      throw new Error(`The server refused (${response.status}).`);
    }
    await pause(wait);
  } while (stillWanted());
  return null;
}

// Calls `act` for plain clicks on what matches, and leaves "open in a new tab" alone.
export function onClick(selector, act) {
  document.addEventListener("click", (event) => {
    const element = event.target.closest(selector);
    if (!element || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    act(element, event);
  });
}

// Calls `receive` for whatever is dropped anywhere on the page.
export function onDrop(receive) {
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("receiving");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("receiving"));
  document.addEventListener("drop", (event) => {
    document.body.classList.remove("receiving");
    receive(event, event.dataTransfer);
  });
}
