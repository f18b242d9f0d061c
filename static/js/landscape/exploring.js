// Explore in 3D: opening and closing the viewer. three.js is fetched only when it is first asked for.
import { fetchPatiently, onClick } from "../asking.js";
import { Overlay } from "./overlay.js";

const NO_WEBGL = "This browser has no WebGL, which the 3D view needs. The picture and the downloads still work.";

const showing = document.querySelector(".showing");
const form = showing.querySelector("#reframe");
const canvas = showing.querySelector("canvas");
const opener = showing.querySelector("[data-explore]");
let isStarted = false;
let loading = null;

function say(message) {
  showing.querySelector("#explorer-news").textContent = message;
}

// Without a graphics card, WebGL is drawn by the processor, and only a plainer picture keeps up.
function isAccelerated() {
  const probe = document.createElement("canvas").getContext("webgl2", { failIfMajorPerformanceCaveat: true });
  const name = probe?.getParameter(probe.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? probe.RENDERER);
  return Boolean(probe) && !/swiftshader|llvmpipe/i.test(name);
}

async function start(signal) {
  const isFast = isAccelerated();
  const context = canvas.getContext("webgl2", { alpha: false, antialias: isFast });
  if (!context) throw Object.assign(new Error(NO_WEBGL), { isForVisitors: true });
  say("Fetching the land");
  const [{ startViewer }, land, view] = await Promise.all([
    import("../explorer/viewer.js"),
    import("../explorer/land.js").then(({ fetchLand }) => fetchLand(form.dataset.land, say, signal)),
    fetchPatiently(form.dataset.camera).then((response) => response.json()),
  ]);
  signal.throwIfAborted();
  startViewer(context, form, land, view, isFast);
  isStarted = true;
}

function show(isExploring) {
  showing.classList.toggle("exploring", isExploring);
  (isExploring ? canvas : opener).focus({ preventScroll: true });
}

const overlay = new Overlay("explorer", () => show(false));

// Pressing the button again while it is busy gives up the wait.
onClick("[data-explore]", async () => {
  if (loading) return loading.abort();
  loading = new AbortController();
  opener.ariaBusy = "true";
  try {
    if (!isStarted) await start(loading.signal);
    say("");
    show(true);
    overlay.opened();
  } catch (error) {
    const problem = error.isForVisitors ? error.message : "The 3D view could not be loaded. Please try again.";
    say(loading.signal.aborted ? "" : problem);
    loading.abort();
  }
  loading = null;
  opener.ariaBusy = "false";
});

onClick("[data-leave]", () => overlay.close());
showing.addEventListener("keydown", ({ key }) => key === "Escape" && showing.matches(".exploring") && overlay.close());
canvas?.addEventListener("pointerdown", () => canvas.parentElement.classList.add("turned"));
