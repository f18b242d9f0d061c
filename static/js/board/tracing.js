// A picture to draw over. It is kept in this browser, and never sent anywhere.
import { onClick } from "../asking.js";
import { trace } from "../tracing/main.js";

const LONGEST_KEPT = 2048; // pixels
const FAINT = 0.45; // the picture's strength over a map
const WHOLE = [0, 0, 1, 1];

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

// `part` is its left, top, width and height, as shares of the picture's.
function onCanvas(picture, longest, part = WHOLE) {
  const source = part.map((share, n) => share * (n % 2 ? picture.naturalHeight : picture.naturalWidth));
  const scale = Math.min(longest / Math.max(...source.slice(2)), 1);
  const [width, height] = source.slice(2).map((side) => Math.max(Math.round(scale * side), 1));
  const context = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  Object.assign(context, { fillStyle: "#fff", imageSmoothingQuality: "high" });
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, ...source, 0, 0, width, height);
  return context;
}

export function watchTracing(board, drawing, changed) {
  const image = board.querySelector(".tracing");
  const notice = board.querySelector("[data-notice]");
  const opacity = board.querySelector("[name=opacity]");
  let laid = null;

  function fade(strength) {
    opacity.value = image.style.opacity = strength;
  }

  function lay(blob) {
    URL.revokeObjectURL(image.src);
    if (blob) image.src = URL.createObjectURL(blob);
    image.hidden = board.querySelector("[data-tracing]").hidden = !blob;
    laid = blob;
    fade(drawing.hasLand ? FAINT : 0.9);
    changed();
  }

  async function keep(picture, part) {
    const blob = await new Promise((give) => onCanvas(picture, LONGEST_KEPT, part).canvas.toBlob(give, "image/jpeg", 0.92));
    lay(blob);
    inStore((store) => store.put(blob, "tracing"));
  }

  async function take(file) {
    const picture = Object.assign(new Image(), { src: URL.createObjectURL(file) });
    try {
      await picture.decode();
      notice.textContent = "";
      await keep(picture);
    } catch {
      notice.textContent = "This browser cannot show that file as a picture. Save it as a JPEG or a PNG.";
    }
    URL.revokeObjectURL(picture.src);
  }

  onClick("[data-trace]", async () => {
    const wasBlank = !drawing.strokes.length;
    const strokes = await trace(laid, { aspect: 1 / drawing.state.depth_share, strokes: drawing.strokes });
    if (!strokes) return;
    // On a blank board the coast is enlarged, so the picture would no longer lie under it.
    if (wasBlank) board.querySelector("[data-untrace]").click();
    fade(FAINT);
    await drawing.change(strokes);
  });

  onClick("[data-untrace]", () => {
    lay(null);
    inStore((store) => store.delete("tracing"));
  });
  opacity.addEventListener("input", () => fade(opacity.value));
  board.querySelector("[type=file]").addEventListener("change", ({ target }) => {
    if (target.files[0]) take(target.files[0]);
    target.value = "";
  });
  // While the board is open, a picture is for tracing, and not for the studio to open.
  for (const type of ["drop", "paste"]) {
    document.addEventListener(type, (event) => {
      const [file] = (event.dataTransfer ?? event.clipboardData).files;
      if (board.hidden || !file?.type.startsWith("image/")) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.remove("receiving");
      take(file);
    }, { capture: true });
  }
  inStore((store) => store.get("tracing")).then((blob) => blob && image.hidden && lay(blob));
}
