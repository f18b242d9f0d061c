// What is typed beside the downloads lasts through the reload that shows a finished picture,
// and goes along to the studio.

const section = document.getElementById("downloads");
const KEY = `file options ${location.pathname}${location.search}`;
const folds = [...section.querySelectorAll("details")];
const options = [...section.querySelectorAll(".options [name]")];

function passOn({ name, value, form }) {
  const link = form.querySelector(".help a");
  if (!link) return;
  // At the front, because a drawing must stay last, and the rest must stay as the server wrote it.
  const others = link.search.slice(1).split("&").filter((pair) => !pair.startsWith(`${name}=`));
  link.search = [new URLSearchParams({ [name]: value }), ...others].join("&");
}

function restore({ open, values }) {
  folds.forEach((fold, number) => (fold.open = open[number]));
  for (const option of options.filter(({ id, value }) => (values[id] ?? value) !== value)) {
    option.value = values[option.id];
    passOn(option);
  }
}

section.addEventListener("change", ({ target }) => target.validity.valid && passOn(target));
try {
  const kept = JSON.parse(sessionStorage.getItem(KEY));
  if (kept) restore(kept);
  addEventListener("pagehide", () => {
    const values = Object.fromEntries(options.map(({ id, value }) => [id, value]));
    sessionStorage.setItem(KEY, JSON.stringify({ open: folds.map((fold) => fold.open), values }));
  });
} catch {
  // A browser that keeps nothing starts from the link's own settings.
}
