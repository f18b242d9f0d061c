// A picture that follows a changing permalink: one request at a time, always for the latest, and the
// old picture stays until the new one is ready to paint.
import { fetchPatiently, fileOf, pause } from "../asking.js";

const PAUSE_S = 0.7; // after this long without a change, a sharper picture is worth drawing
const NO_CONTENT = 204;

export async function fetchPicture(address, stillWanted) {
  const response = await fetchPatiently(address, stillWanted);
  if (!response || response.status === NO_CONTENT) return null;
  const picture = Object.assign(new Image(), { alt: "", src: URL.createObjectURL(await response.blob()) });
  await picture.decode();
  return picture;
}

export class Preview {
  constructor(frame, { file = "preview.webp", sharpens = true, sharpensAlways = false } = {}) {
    Object.assign(this, { frame, file, sharpens, sharpensAlways });
    this.image = frame.querySelector("img");
    this.status = frame.querySelector("[role=status]");
    this.wanted = this.shown = this.image.dataset.shows;
    const fitFrame = () => frame.classList.toggle("upright", this.image.naturalHeight > this.image.naturalWidth);
    this.image.addEventListener("load", fitFrame);
    fitFrame();
    if (this.shown) this.image.decode().then(() => this.#sharpen(), () => this.#mendFirstPicture());
  }

  say(message) {
    this.status.textContent = message;
  }

  // While it is out of sight, it asks for nothing.
  hold(isHeld) {
    const isReleased = this.isHeld && !isHeld;
    this.isHeld = isHeld;
    if (isReleased) this.show(this.wanted);
  }

  async show(link) {
    this.wanted = link;
    if (this.isHeld || this.frame.ariaBusy === "true") return;
    this.frame.ariaBusy = "true";
    try {
      while (this.shown !== this.wanted) await this.#load(this.wanted);
      this.say("");
      this.#sharpen();
    } catch {
      this.say("The preview could not be drawn. Change a setting to try again.");
    }
    this.frame.ariaBusy = "false";
  }

  // A browser does not ask again for an <img> that a busy server refused.
  #mendFirstPicture() {
    if (this.image.src.startsWith("blob:")) return;
    this.shown = null;
    this.show(this.wanted);
  }

  #put(picture) {
    URL.revokeObjectURL(this.image.src);
    this.image.src = picture.src;
  }

  async #load(link) {
    const picture = await fetchPicture(fileOf(link, this.file), () => link === this.wanted);
    if (!picture) return;
    this.#put(picture);
    this.shown = this.image.dataset.shows = link;
  }

  async #sharpen() {
    if (!this.sharpens) return;
    const { image, frame } = this;
    const attempt = (this.sharpening = {});
    const isCurrent = () => this.sharpening === attempt && this.shown === this.wanted && !this.isHeld;
    await pause(PAUSE_S);
    const scale = Math.min(frame.clientWidth / image.naturalWidth, frame.clientHeight / image.naturalHeight);
    const isSharpEnough = !this.sharpensAlways && scale * devicePixelRatio < 1.2;
    if (!isCurrent() || isSharpEnough || this.sharp === image.src) return;
    const picture = await fetchPicture(fileOf(this.shown, "sharp-preview.webp"), isCurrent).catch(() => null);
    if (!picture) return;
    if (!isCurrent()) return URL.revokeObjectURL(picture.src);
    this.#put(picture);
    this.sharp = picture.src;
  }
}
