// A picture to draw over. It is kept in this browser, and never sent anywhere.
import { onClick } from "../asking.js";
import { coastIn } from "./coast.js";

const LONGEST_KEPT = 2048; // pixels
const LONGEST_TRACED = 420;
const SHORE_TOOLS = ["land", "sea", "lake"];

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

function onCanvas(picture, longest) {
  const scale = Math.min(longest / Math.max(picture.naturalWidth, picture.naturalHeight), 1);
  const [width, height] = [picture.naturalWidth, picture.naturalHeight].map((side) => Math.max(Math.round(scale * side), 1));
  const context = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  Object.assign(context, { fillStyle: "#fff", imageSmoothingQuality: "high" });
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, 0, 0, width, height);
  return context;
}

export function watchTracing(board, drawing, changed) {
  const image = board.querySelector(".tracing");
  const notice = board.querySelector("[data-notice]");
  const opacity = board.querySelector("[name=opacity]");
  const swap = board.querySelector("[data-trace=swapped]");
  let isSwapped = false;

  function fade(strength) {
    opacity.value = image.style.opacity = strength;
  }

  function lay(blob) {
    URL.revokeObjectURL(image.src);
    if (blob) image.src = URL.createObjectURL(blob);
    image.hidden = board.querySelector("[data-tracing]").hidden = !blob;
    swap.hidden = true;
    fade(drawing.hasLand ? 0.4 : 0.9);
    changed();
  }

  async function take(file) {
    const picture = Object.assign(new Image(), { src: URL.createObjectURL(file) });
    try {
      await picture.decode();
      const blob = await new Promise((give) => onCanvas(picture, LONGEST_KEPT).canvas.toBlob(give, "image/jpeg", 0.92));
      notice.textContent = "";
      lay(blob);
      inStore((store) => store.put(blob, "tracing"));
    } catch {
      notice.textContent = "This browser cannot show that file as a picture. Save it as a JPEG or a PNG.";
    }
    URL.revokeObjectURL(picture.src);
  }

  // The picture is fitted inside the land. A coast that leaves the picture runs on to the border.
  function onLand(point, { width, height }) {
    const aspect = (drawing.state.depth_share * width) / height;
    const covered = [Math.min(aspect, 1), Math.min(1 / aspect, 1)];
    return point.map((share, axis) => (share % 1 ? Number((0.5 + (share - 0.5) * covered[axis]).toFixed(4)) : share));
  }

  onClick("[data-trace]", async (button) => {
    await image.decode();
    isSwapped = button === swap && !isSwapped;
    const context = onCanvas(image, LONGEST_TRACED);
    const { shores, leftOut } = coastIn(context.getImageData(0, 0, context.canvas.width, context.canvas.height), isSwapped);
    if (!shores.length) {
      notice.textContent = "No coast was found in the picture. Draw over it with the Land tool.";
      return;
    }
    const traced = shores.map(({ tool, points }) => ({ tool, points: points.map((point) => onLand(point, context.canvas)) }));
    swap.hidden = false;
    fade(0.3);
    await drawing.change([...traced, ...drawing.strokes.filter(({ tool }) => !SHORE_TOOLS.includes(tool))]);
    if (leftOut) notice.textContent += ` The ${leftOut} smallest islands and lakes were not traced.`;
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
