// Places, roads and works for the ground in view. They are fetched after its tiles, and drawn as vectors.
import { fetchPatiently, fileOf, pause } from "../asking.js";
import { Lettering, middleOf } from "./lettering.js";
import { made, root, say } from "./parts.js";

const CLOSER = 0.6; // of the land's longer side: a narrower view is worth its hamlets and streams
const REST_S = 0.2;
const RETRY_S = 4;
const WIDEST_PX = 400;
const LEAST_PX = { road: 2, trail: 3 };
const CROSSINGS = { ford: "Ford", bridge: "Bridge" };
const LEAST_TAGGED_PX = 2; // of the path's width

export class Marks extends EventTarget {
  found = { places: [], ways: [], notes: [] };
  amend = (places) => places; // for changes that the server has yet to show
  #link = null;
  #own = null;
  #shown = null;
  #isWorking = false;

  constructor(sheet, tiles) {
    super();
    Object.assign(this, { sheet, tiles, ways: sheet.layer(), lettering: new Lettering(sheet) });
    sheet.map.on("moveend", () => this.#link && (this.draw(), this.#work()));
    document.fonts.addEventListener("loadingdone", () => this.#link && this.draw());
  }

  get places() {
    return this.amend(this.found.places);
  }

  show({ marks_link: link, units, own_places: own }) {
    [this.#link, this.lettering.units, this.#own] = [link, units, own];
    this.draw();
    this.#work();
  }

  forget() {
    [this.found, this.#shown] = [{ places: [], ways: [], notes: [] }, null];
  }

  draw() {
    const { sheet, ways, places } = this;
    ways.clearLayers();
    for (const { id, rings } of places) if (rings && id === this.lettering.chosen) ways.addLayer(sheet.area(rings, "chosen-realm"));
    for (const className of ["casing", "way"]) {
      for (const { kind, line, width_m: width = 0 } of this.found.ways) {
        const weight = Math.min(Math.max(width / 1000 / sheet.pixelKm, LEAST_PX[kind] ?? 1.4), WIDEST_PX) + (className === "casing" ? 2 : 0);
        ways.addLayer(kind === "pad" && !width ? sheet.area([line], `${className} pad outline`, { weight }) : sheet.line(line, `${className} ${kind}`, { weight }));
      }
    }
    ways.getLayers().reverse().forEach((way) => way.bringToBack());
    for (const { kind, line, width_m: width } of this.found.ways) {
      const isTagged = kind in CROSSINGS && width / 1000 > LEAST_TAGGED_PX * sheet.pixelKm;
      if (isTagged) ways.addLayer(sheet.pin(middleOf({ line }), made("span", { className: "tag-on-map" }, CROSSINGS[kind])));
    }
    this.lettering.draw(places);
  }

  // The box is rounded outwards, so that a small move asks for nothing new.
  #address() {
    const { size, inView: [first, last] } = this.sheet;
    const across = Math.max(last[0] - first[0], last[1] - first[1]);
    if (across > CLOSER * Math.max(...size)) return fileOf(this.#link, "marks/all.json");
    const step = 2 ** Math.max(Math.floor(Math.log2((1000 * across) / 6)), 5);
    const ends = size.map((km) => Math.round(1000 * km));
    const from = first.map((km, axis) => Math.max(Math.min(step * Math.floor((1000 * km) / step), ends[axis] - step), 0));
    const to = last.map((km, axis) => Math.min(Math.max(step * Math.ceil((1000 * km) / step), from[axis] + step), ends[axis]));
    return fileOf(this.#link, `marks/${from},${to}.json`);
  }

  async #fetch() {
    const [link, address] = [this.#link, this.#address()];
    const found = await (await fetchPatiently(address, () => address === this.#address()))?.json();
    if (!found || link !== this.#link) return;
    if (this.#own) found.places = found.places.filter(({ id }) => id.startsWith("added") || this.#own.includes(id));
    [this.found, this.#shown] = [found, address];
    this.dispatchEvent(new Event("found"));
    say("marks", found.notes.join(" "));
    this.draw();
  }

  async #work() {
    if (this.#isWorking) return;
    this.#isWorking = true;
    const isDue = () => !root.hidden && this.#shown !== this.#address();
    while (isDue()) {
      root.classList.add("is-lettering");
      await pause(REST_S);
      await this.tiles.working;
      if (isDue()) await this.#fetch().catch(() => pause(RETRY_S));
    }
    root.classList.remove("is-lettering");
    this.#isWorking = false;
  }
}
