// Waits in place for a file that a worker is still making, and shows how far it has come.

const STILL_BEING_MADE = 202;
const POLL_MS = 500;

const section = document.getElementById("downloads");
const announcer = section.querySelector("[role=status]");

// The page reloads when its picture is ready, and must then take these up again.
const PENDING = `downloads ${location.pathname}`;
const controls = [...section.querySelectorAll("a.button, button[formaction]")];
const pending = new Map();
let isLeaving = false;
addEventListener("beforeunload", () => (isLeaving = true));
addEventListener("pageshow", () => (isLeaving = false));

function keepPending() {
  try {
    sessionStorage.setItem(PENDING, JSON.stringify([location.search, ...pending]));
  } catch {
    // Without storage they last as long as the page.
  }
}

async function whenMade(address, showProgress) {
  for (;;) {
    const response = await fetch(address, { method: "HEAD" });
    if (response.status !== STILL_BEING_MADE) return response;
    showProgress(Number(response.headers.get("Skerry-Progress")));
    await new Promise((resume) => setTimeout(resume, POLL_MS));
  }
}

async function download(control, address) {
  if (control.ariaBusy === "true") return;
  const label = control.firstChild.textContent.trim();
  const detail = control.querySelector("small");
  const size = detail.textContent;
  const complaint = control.closest("form").querySelector("[role=alert]");
  control.ariaBusy = "true";
  complaint.textContent = "";
  announcer.textContent = `Making ${label}.`;
  pending.set(controls.indexOf(control), address);
  keepPending();
  try {
    const response = await whenMade(address, (percent) => {
      detail.textContent = percent ? `${percent}%` : "waiting";
      control.style.setProperty("--done", `${percent}%`);
    });
    pending.delete(controls.indexOf(control));
    keepPending();
    if (response.ok) {
      Object.assign(document.createElement("a"), { href: address, download: "" }).click();
      announcer.textContent = `${label} is downloading.`;
    } else {
      location.assign(address); // the page that says why there is no file
    }
  } catch {
    if (isLeaving) return; // a reload cuts the request off too, and the next page takes it up
    pending.delete(controls.indexOf(control));
    keepPending();
    complaint.textContent = "The server cannot be reached just now. Please try again.";
  } finally {
    detail.textContent = size;
    control.ariaBusy = "false";
    control.style.removeProperty("--done");
  }
}

section.addEventListener("click", (event) => {
  const link = event.target.closest("a.button");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  download(link, link.href);
});

section.addEventListener("submit", (event) => {
  event.preventDefault();
  const address = new URL(event.submitter.formAction);
  address.search = new URLSearchParams(new FormData(event.target));
  download(event.submitter, address.href);
});

try {
  const [query, ...earlier] = JSON.parse(sessionStorage.getItem(PENDING)) ?? [];
  for (const [index, address] of query === location.search ? earlier : []) {
    controls[index].closest("details")?.setAttribute("open", "");
    download(controls[index], address);
  }
} catch {
  // As above.
}
