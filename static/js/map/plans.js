// Fields, streets and buildings, at the closest zooms. They are fetched last, and drawn under the marks.
import { fetchPatiently, fileOf, pause } from "../asking.js";
import { root } from "./parts.js";

const WIDEST_KM = 2; // with its rounding, a box is then within the server's limit
const STEP_M = 512;
const REST_S = 0.4;
const LEAST_PX = 0.7;

export class Plans {
  #link = null;
  #found = null;
  #shown = null;
  #isWorking = false;

  constructor(sheet, tiles) {
    Object.assign(this, { sheet, tiles, layer: sheet.layer() });
    sheet.map.on("moveend", () => this.#link && (this.#draw(), this.#work()));
  }

  show({ plan_link: link }) {
    if (link !== this.#link) [this.#link, this.#found, this.#shown] = [link, null, null];
    this.#draw();
    this.#work();
  }

  #address() {
    const { size, inView: [first, last] } = this.sheet;
    if (!this.#link || Math.max(last[0] - first[0], last[1] - first[1]) > WIDEST_KM) return null;
    const ends = size.map((km) => Math.floor(1000 * km));
    const from = first.map((km, axis) => Math.max(Math.min(STEP_M * Math.floor((1000 * km) / STEP_M), ends[axis] - STEP_M), 0));
    const to = last.map((km, axis) => Math.min(Math.max(STEP_M * Math.ceil((1000 * km) / STEP_M), from[axis] + STEP_M), ends[axis]));
    return fileOf(this.#link, `plans/${from},${to}.json`);
  }

  #draw() {
    const { sheet, layer } = this;
    const found = this.#address() && this.#found;
    layer.clearLayers();
    root.classList.toggle("has-plan", Boolean(found) && this.#shown === this.#address());
    if (!found) return;
    const area = ({ kind, rings }, role) => sheet.area(rings, `plan ${role} plan-${kind}`, { smoothFactor: 0, fillRule: "nonzero" });
    const line = ({ kind, lines, width_m: width }) =>
      sheet.line([], `plan plan-${kind}`, { weight: Math.max(width / 1000 / sheet.pixelKm, LEAST_PX) }).setLatLngs(lines.map(sheet.spots));
    const shapes = [...found.fields.map((each) => area(each, "parcel")), ...found.lines.map(line), ...found.buildings.map((each) => area(each, "roofs"))];
    for (const shape of shapes.reverse()) shape.addTo(layer).bringToBack();
  }

  async #work() {
    if (this.#isWorking) return;
    this.#isWorking = true;
    const isDue = () => !root.hidden && this.#address() && this.#shown !== this.#address();
    while (isDue()) {
      await pause(REST_S);
      await this.tiles.working;
      const [link, address] = [this.#link, this.#address()];
      if (!isDue()) break;
      try {
        const found = await (await fetchPatiently(address, () => address === this.#address()))?.json();
        if (found && link === this.#link) [this.#found, this.#shown] = [found, address];
      } catch {
        break; // the map is whole without it, and the next move asks again
      }
      this.#draw();
    }
    this.#isWorking = false;
  }
}
