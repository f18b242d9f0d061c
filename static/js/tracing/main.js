// Tracing a picture's coast, in a dialog. The picture never leaves this browser.
// A page that calls `trace` includes the template part "studio/tracing.html".
import { survey } from "./survey.js";
import { sketchWith } from "./shores.js";

const LONGEST_SHOWN = 1400; // pixels
const LONGEST_TRACED = 600;
const TINTS = { land: [96, 160, 48, 105], water: [30, 110, 210, 105], shore: [16, 48, 61, 255], table: [16, 23, 27, 170] };
const UNREADABLE = "This browser cannot show that file as a picture. Save it as a JPEG or a PNG.";
const NO_COAST = "No coast was found. Go over it with a darker line, close its gaps, or colour the sea blue.";

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const painted = () => new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));

async function pictureIn(file) {
  const picture = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  const isRead = await picture.decode().then(() => true, () => false);
  URL.revokeObjectURL(picture.src);
  return isRead ? picture : null;
}

function draw(picture, canvas, longest) {
  const scale = longest / Math.max(picture.width, picture.height);
  const [width, height] = [picture.width, picture.height].map((side) => Math.max(Math.round(scale * side), 1));
  const context = Object.assign(canvas, { width, height }).getContext("2d");
  Object.assign(context, { fillStyle: "#fff", imageSmoothingQuality: "high" });
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, 0, 0, width, height);
  return context;
}

function tint(canvas, sheet, land) {
  const { width, height, values } = land;
  const image = new ImageData(width, height);
  values.forEach((isLand, i) => {
    const isShore = (i % width > 0 && values[i - 1] !== isLand) || (i >= width && values[i - width] !== isLand);
    image.data.set(TINTS[!sheet.values[i] ? "table" : isShore ? "shore" : isLand ? "land" : "water"], 4 * i);
  });
  Object.assign(canvas, { width, height }).getContext("2d").putImageData(image, 0, 0);
}

function summaryOf({ shores, leftOut }) {
  const count = (tool) => shores.filter((shore) => shore.tool === tool).length;
  const found = `Found ${counted(count("land"), "piece")} of land and ${counted(count("lake"), "lake")}.`;
  return leftOut ? `${found} The smallest shores, ${leftOut} in all, are left out.` : found;
}

// Shows what was found and lets it be corrected. Gives a function that gives the sketch as it then stands.
function review(part, { sheet, labels, regions }, wanted) {
  let sketch;
  const pins = regions.map(({ middle }, number) => {
    const pin = Object.assign(document.createElement("button"), { type: "button", textContent: "Land", ariaLabel: `Region ${number + 1} is land` });
    Object.assign(pin.style, { left: `${(100 * (middle % labels.width)) / labels.width}%`, top: `${(100 * middle) / labels.values.length}%` });
    pin.onclick = () => turn(number);
    return pin;
  });

  function show() {
    const land = labels.map((number) => regions[number].isLand);
    sketch = sketchWith(land, sheet, wanted);
    tint(part("found"), sheet, land);
    pins.forEach((pin, number) => Object.assign(pin, { ariaPressed: regions[number].isLand, textContent: regions[number].isLand ? "Land" : "Water" }));
    part("status").textContent = sketch.shores.length ? summaryOf(sketch) : "Nothing is land. Tap the part that is.";
    part("apply").disabled = !sketch.shores.length;
  }

  // The first region is the open sea. If that is land, then every guess was the wrong way round.
  function turn(number) {
    for (const region of number ? [regions[number]] : regions) region.isLand = !region.isLand;
    show();
  }

  part("pins").replaceChildren(...pins);
  part("found").onclick = ({ offsetX, offsetY, target }) => {
    const index = labels.indexAt((offsetX / target.clientWidth) * labels.width - 0.5, (offsetY / target.clientHeight) * labels.height - 0.5);
    if (sheet.values[index]) turn(labels.values[index]);
  };
  part("swap").onclick = () => turn(0);
  part("found").hidden = part("swap").hidden = part("advice").hidden = false;
  show();
  part("apply").focus();
  return () => sketch.strokes;
}

/**
 * Shows the coast that is found in a picture, and lets it be corrected before it is used.
 *
 * `file` is a File or Blob. `aspect` is the land's width divided by its depth. `strokes` is the sketch so far.
 * Resolves to the whole new sketch, or to null if the dialog is cancelled; a bad file is explained in the dialog.
 * The sketch is the traced shores, and then every stroke of `strokes` that was not coast.
 * With `inPlace`, which is the default once there are strokes, the whole picture is fitted inside the land and
 * centred, as one that is drawn over would lie. Otherwise what was found is enlarged to fill the land.
 */
export async function trace(file, { aspect = 1, strokes = [], inPlace = strokes.length > 0 } = {}) {
  const dialog = document.querySelector("#tracing");
  if (dialog.open) return null;
  const part = (name) => dialog.querySelector(`[data-tracing-${name}]`);
  for (const name of ["view", "found", "swap", "advice"]) part(name).hidden = true;
  part("pins").replaceChildren();
  part("apply").disabled = true;
  part("status").textContent = "Looking for the coast…";
  dialog.returnValue = "";
  dialog.showModal();
  let isClosed = false;
  const closing = new Promise((resume) => dialog.addEventListener("close", resume, { once: true })).then(() => (isClosed = true));

  let sketched = () => null;
  const picture = await pictureIn(file);
  if (isClosed) return null;
  if (picture) {
    const shown = draw(picture, part("picture"), LONGEST_SHOWN).canvas;
    part("view").style.setProperty("--aspect", shown.width / shown.height);
    part("view").hidden = false;
    await painted();
    if (isClosed) return null;
    const small = draw(shown, document.createElement("canvas"), LONGEST_TRACED);
    const found = survey(small.getImageData(0, 0, small.canvas.width, small.canvas.height));
    if (found.regions.length > 1) sketched = review(part, found, { aspect, strokes, inPlace });
    else part("status").textContent = NO_COAST;
  } else {
    part("status").textContent = UNREADABLE;
  }
  await closing;
  return dialog.returnValue === "apply" ? sketched() : null;
}
