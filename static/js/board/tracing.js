// A picture to draw over. It is kept in this browser, and never sent anywhere.
import { onClick } from "../asking.js";
import { coastIn } from "./coast.js";

const LONGEST_KEPT = 2048; // pixels
const LONGEST_TRACED = 420;
const SEA_MARGIN = 0.12; // of the land's width
const MOST_CROPPED = 0.88; // of the picture's
const FAINT = 0.45; // the picture's strength over a map
const WHOLE = [0, 0, 1, 1];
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

// The part of a picture that holds these shores with some sea round them, if that is much less than all.
function partRound(shores) {
  const points = shores.flatMap((shore) => shore.points);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const shares = points.map((point) => point[axis]);
    const [least, most] = [Math.min(...shares), Math.max(...shares)];
    return [Math.max(least - SEA_MARGIN * (most - least), 0), Math.min(most + SEA_MARGIN * (most - least), 1)];
  });
  return Math.max(right - left, bottom - top) < MOST_CROPPED ? [left, top, right - left, bottom - top] : WHOLE;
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
    const { canvas } = context;
    const { shores, leftOut } = coastIn(context.getImageData(0, 0, canvas.width, canvas.height), isSwapped);
    if (!shores.length) {
      notice.textContent = "No coast was found in the picture. Draw over it with the Land tool.";
      return;
    }
    // An island should fill its map, unless strokes have been drawn over the picture as it lies.
    const part = drawing.strokes.length ? WHOLE : partRound(shores);
    if (part !== WHOLE) await keep(image, part);
    const [left, top, width, height] = part;
    const size = { width: width * canvas.width, height: height * canvas.height };
    const traced = shores.map(({ tool, points }) => ({ tool, points: points.map(([x, y]) => onLand([(x - left) / width, (y - top) / height], size)) }));
    swap.hidden = false;
    fade(FAINT);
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
