// Look round. The address holds the spot and the gaze. A step is one step of Back, and a turn is none.
import { fetchPatiently, fileOf, onClick, pause } from "../asking.js";
import { Faces, pixelRatio } from "./faces.js";
import { Gaze } from "./gaze.js";
import { drawInset } from "./inset.js";
import { Sphere } from "./sphere.js";

const COMPASS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
const REST_MS = 200; // browsers limit how often the address may be written
const RETRY_S = 3;
const AHEAD_DEG = 50;
const MAP_PAGE = /^\/(create|landscapes\/[^/]+|l(\/[^/]+){3})\/$/;

const root = document.querySelector("#look-round");
const part = (name) => root.querySelector(`[data-${name}]`);
const canvas = root.querySelector(".view");
const start = JSON.parse(document.querySelector("#look-round-start").textContent);

// The page whose map this visitor came from, if any.
function origin() {
  const from = URL.canParse(document.referrer) && new URL(document.referrer);
  return from && from.origin === location.origin && MAP_PAGE.test(from.pathname) ? from.pathname + from.search : null;
}

function lookRound(context) {
  const gaze = new Gaze(canvas);
  const sphere = new Sphere(context, gaze.camera);
  const faces = new Faces(start.levels, sphere, gaze);
  const from = history.state?.from ?? origin();
  // The entry that is being remixed stays out of the address, which people share.
  const remixed = history.state?.remixed ?? new URLSearchParams(location.hash.slice(1)).get("parent");
  root.querySelector("form").addEventListener("formdata", ({ formData }) => remixed && formData.set("parent", remixed));
  let [spot, steps, resting] = [start.spot, [], 0];

  const gazing = (link) => `${link}&${new URLSearchParams(gaze.settings)}`;
  const addressOf = ({ link }) => gazing(fileOf(link, "look-round/"));

  function write(how = "replaceState") {
    clearTimeout(resting);
    history[how]({ spot, gaze: gaze.settings, from, remixed }, "", addressOf(spot));
  }

  function showGaze() {
    const { direction } = gaze.settings;
    root.style.setProperty("--direction", direction);
    root.style.setProperty("--across", gaze.acrossDegrees);
    part("facing").textContent = COMPASS[Math.round(direction / 45) % COMPASS.length];
    part("inset").href = `${from ?? gazing(spot.studio)}#map=look/round&view=${spot.at},${spot.map_zoom}&figure=${spot.at},${direction}`;
    root.querySelector("[name=link]").value = gazing(spot.link);
    for (const step of steps) step.arrow.href = addressOf(step.spot);
  }

  function showSteps(found) {
    if (part("steps").contains(document.activeElement)) canvas.focus({ focusVisible: false });
    steps = found.map((step) => {
      const arrow = Object.assign(document.createElement("a"), { ariaLabel: step.words, title: step.words, className: step.is_by_road ? "by-road" : "", draggable: false });
      arrow.style.setProperty("--way", step.direction);
      return { ...step, arrow };
    });
    part("steps").replaceChildren(...steps.map(({ arrow }) => arrow));
    showGaze();
  }

  function standAt(next) {
    spot = next;
    part("position").textContent = `${spot.at[0].toFixed(2)} km east, ${spot.at[1].toFixed(2)} km south`;
    showSteps([]);
    faces.show(spot.faces_link);
  }

  function take(step) {
    write();
    standAt(step.spot);
    write("pushState");
  }

  // Only once a face has come, or the server would grow the land twice over.
  async function survey(here) {
    const stillWanted = () => here === spot;
    while (stillWanted()) {
      try {
        const found = await (await fetchPatiently(fileOf(here.link, "look-round/spot.json"), stillWanted))?.json();
        if (!stillWanted()) return;
        showSteps(found.steps);
        return await drawInset(part("inset").querySelector("canvas"), here.at, found.inset, stillWanted);
      } catch {
        await pause(RETRY_S);
      }
    }
  }

  function stepAhead() {
    const turn = ({ direction }) => Math.abs(((direction - gaze.settings.direction + 540) % 360) - 180);
    const ahead = steps.filter((step) => turn(step) < AHEAD_DEG);
    const [step] = ahead.sort((one, other) => other.is_by_road - one.is_by_road || turn(one) - turn(other));
    if (step) take(step);
  }

  gaze.settings = start.gaze;
  gaze.addEventListener("change", () => {
    sphere.draw();
    showGaze();
    clearTimeout(resting);
    resting = setTimeout(write, REST_MS);
  });
  faces.addEventListener("first", () => survey(spot));
  faces.addEventListener("change", () => {
    root.ariaBusy = faces.isWorking;
    part("news").textContent = faces.problem || (sphere.isEmpty ? "Setting the scene" : "");
  });
  new ResizeObserver(() => (sphere.fit(pixelRatio()), gaze.follow())).observe(canvas);
  addEventListener("popstate", ({ state }) => {
    if (!state) return;
    gaze.settings = state.gaze;
    standAt(state.spot);
  });
  onClick("[data-steps] a", (arrow) => take(steps.find((step) => step.arrow === arrow)));
  onClick("[data-zoom]", ({ dataset }) => gaze.zoom(Number(dataset.zoom)));
  canvas.addEventListener("keydown", ({ key }) => key === "Enter" && stepAhead());
  canvas.addEventListener("pointerdown", () => canvas.focus({ focusVisible: false }));
  for (const leaving of [part("inset"), root.querySelector("form")]) leaving.addEventListener("click", () => write());
  standAt(start.spot);
  write();
  canvas.focus({ focusVisible: false });
}

const context = canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false });
if (context) lookRound(context);
else root.classList.add("is-still");
