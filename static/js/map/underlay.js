// A picture to draw over. It is kept in this browser, and never sent anywhere. The steps of Back say
// which drawing it belongs to, so it never lies over another.
import { note, noted } from "../studio/steps.js";
import { trace } from "../tracing/main.js";
import { L } from "./leaflet.js";
import { made, part, root, say } from "./parts.js";

const LONGEST_KEPT = 2048; // pixels
const FAINT = 0.45; // its strength over drawn land
const UNREADABLE = "This browser cannot show that file as a picture. Save it as a JPEG or a PNG.";

const outcome = (request) => new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));

// Where the browser keeps nothing, the picture lasts as long as the page.
async function inStore(act) {
  try {
    const opening = Object.assign(indexedDB.open("skerry"), { onupgradeneeded: () => opening.result.createObjectStore("board") });
    return await outcome(act((await outcome(opening)).transaction("board", "readwrite").objectStore("board")));
  } catch {
    return null;
  }
}

async function reduced(file) {
  const picture = made("img", { src: URL.createObjectURL(file) });
  await picture.decode().finally(() => URL.revokeObjectURL(picture.src));
  const scale = Math.min(LONGEST_KEPT / Math.max(picture.width, picture.height), 1);
  const [width, height] = [picture.width, picture.height].map((side) => Math.max(Math.round(scale * side), 1));
  const context = made("canvas", { width, height }).getContext("2d");
  Object.assign(context, { fillStyle: "#fff", imageSmoothingQuality: "high" });
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, 0, 0, width, height);
  return new Promise((give) => context.canvas.toBlob(give, "image/jpeg", 0.92));
}

export function watchUnderlay(viewer, outbox) {
  const { sheet } = viewer;
  const strength = part("strength");
  let kept = null; // { id, blob }
  let overlay = null;

  function lay(picture) {
    if (overlay) URL.revokeObjectURL(overlay.remove().getElement()?.src);
    kept = picture;
    overlay = L.imageOverlay(URL.createObjectURL(kept.blob), [[0, 0], [0, 0]], { className: "underlay", alt: "The picture that is being traced" });
    show();
  }

  function show() {
    const isShown = viewer.mode === "draw" && Boolean(kept?.id) && kept.id === noted("picture");
    part("picture-tools").hidden = !isShown;
    if (isShown) overlay.setBounds(L.latLngBounds(sheet.spots([[0, 0], sheet.size]))).setOpacity(strength.value).addTo(sheet.map);
    else overlay?.remove();
  }

  async function take(file) {
    const blob = await reduced(file).catch(() => null);
    say("refused", blob ? "" : UNREADABLE);
    if (!blob) return;
    const picture = { id: Math.random(), blob };
    strength.value = viewer.land.sketch.length ? FAINT : 0.9;
    note("picture", picture.id);
    viewer.choose("draw");
    lay(picture);
    inStore((store) => store.put(picture, "tracing"));
  }

  part("trace").addEventListener("click", async () => {
    const { sketch } = viewer.land;
    const strokes = await trace(kept.blob, { aspect: sheet.size[0] / sheet.size[1], strokes: sketch });
    if (!strokes) return;
    strength.value = FAINT;
    await outbox.send({ of: "drawing", to: strokes });
    // With no earlier strokes the coast is enlarged, so the picture would no longer lie under it.
    if (!sketch.length && viewer.land.sketch.length) note("picture", null);
    show();
  });
  part("untrace").addEventListener("click", () => {
    note("picture", null);
    inStore((store) => store.delete("tracing"));
    kept = null;
    show();
  });
  strength.addEventListener("input", show);
  viewer.addEventListener("change", show);
  part("picture").addEventListener("change", ({ target }) => {
    if (target.files[0]) take(target.files[0]);
    target.value = "";
  });
  // While the map is open, a picture is for tracing, and not for the studio to open.
  for (const type of ["drop", "paste"]) {
    document.addEventListener(type, (event) => {
      const [file] = (event.dataTransfer ?? event.clipboardData).files;
      if (root.hidden || !viewer.land.modes.draw || !file?.type.startsWith("image/")) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.remove("receiving");
      take(file);
    }, { capture: true });
  }
  inStore((store) => store.get("tracing")).then((picture) => picture?.id && !kept && lay(picture));
}
