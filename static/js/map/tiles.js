// The map's relief. The server says which address each tile has for a link, so after an edit only
// those with a new address are fetched. A tile keeps its old picture until the new one has come.
import { fetchPatiently, fileOf, pause } from "../asking.js";
import { apart } from "./lengths.js";
import { L } from "./leaflet.js";
import { made, say } from "./parts.js";
import { TILE_SIDE } from "./sheet.js";

const PIXELS = 512;
const AT_ONCE = 2; // the rest wait here, where those that scroll away cost the server nothing
const MOST_NAMED = 64;
const LONGEST_WAIT_S = 16;

export class Tiles extends L.GridLayer {
  #tiles = new Map(); // by their canvases
  #link = null;
  #grown = null; // the last link of which a tile has come
  working = null;

  constructor(sheet) {
    super({ tileSize: TILE_SIDE, minZoom: -9, minNativeZoom: 0, updateWhenZooming: false, updateWhenIdle: false, keepBuffer: 1 });
    this.sheet = sheet;
    this.on("tileunload", ({ tile }) => this.#tiles.delete(tile));
    sheet.map.on("moveend", () => this.#work());
  }

  show({ link, size_km: size, deepest_zoom: deepest }) {
    const isReshaped = String(size) !== String(this.size);
    [this.#link, this.size, this.options.maxNativeZoom] = [link, size, deepest];
    if (isReshaped) this.remove().addTo(this.sheet.map);
    this.#work();
  }

  createTile({ z, x, y }, done) {
    const canvas = made("canvas", { width: PIXELS, height: PIXELS });
    const side = Math.max(...this.size) / 2 ** z;
    const corner = [x * side, y * side];
    if (corner.every((km, axis) => km >= 0 && km < this.size[axis] - 1e-9)) this.#tiles.set(canvas, { canvas, name: `${z}-${x}-${y}`, z, corner, side, done });
    else queueMicrotask(() => done(null, canvas));
    this.#work();
    return canvas;
  }

  // Those in view that are out of date, from the middle outwards.
  #due() {
    const { sheet } = this;
    if (!sheet.element.clientWidth) return [];
    const [[first, last], zoom] = [sheet.inView, Math.min(Math.max(Math.round(sheet.map.getZoom()), 0), this.options.maxNativeZoom)];
    const isInView = ({ z, corner, side }) => z === zoom && corner.every((km, axis) => km < last[axis] && km + side > first[axis]);
    const away = ({ corner, side }) => apart(corner.map((km) => km + side / 2), sheet.middle);
    const due = [...this.#tiles.values()].filter((tile) => isInView(tile) && (tile.link !== this.#link || tile.shown !== tile.address));
    return due.sort((one, other) => away(one) - away(other));
  }

  async #name(tiles, link) {
    const answer = await fetchPatiently(fileOf(link, `tiles/${tiles.map(({ name }) => name)}.json`));
    const addresses = await answer.json();
    for (const tile of tiles) Object.assign(tile, { link, address: addresses[tile.name] });
  }

  async #fetch(tile) {
    const { canvas, address, link } = tile;
    const answer = await fetchPatiently(address, () => link === this.#link && this.#due().includes(tile));
    if (!answer) return;
    const [picture, context] = [await createImageBitmap(await answer.blob()), canvas.getContext("2d")];
    context.clearRect(0, 0, PIXELS, PIXELS);
    context.drawImage(picture, 0, 0);
    picture.close();
    if (!tile.shown && this.#tiles.has(canvas)) tile.done(null, canvas);
    [tile.shown, this.#grown] = [address, link];
  }

  // The first tile of a link goes alone, or the server would grow its land twice over.
  #step(due) {
    const unnamed = due.filter(({ link }) => link !== this.#link);
    if (unnamed.length) return this.#name(unnamed.slice(0, MOST_NAMED), this.#link);
    return Promise.all(due.slice(0, this.#grown === this.#link ? AT_ONCE : 1).map((tile) => this.#fetch(tile)));
  }

  #work() {
    this.sheet.element.ariaBusy = "true";
    this.working ??= (async () => {
      await pause(0); // until Leaflet has made all the tiles of this view
      for (let due, wait = 1; (due = this.#due()).length; ) {
        const hasCome = await this.#step(due).then(() => true, () => false);
        say("tiles", hasCome ? "" : "The map cannot be fetched just now. It is being tried again.");
        wait = hasCome ? 1 : Math.min(2 * wait, LONGEST_WAIT_S);
        if (!hasCome) await Promise.race([pause(wait), new Promise((resume) => addEventListener("online", resume, { once: true }))]);
      }
      say("tiles", "");
      this.working = null;
      this.sheet.element.ariaBusy = "false";
    })();
  }
}
