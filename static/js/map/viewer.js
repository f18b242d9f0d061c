// The map as anyone sees it: its layers, its modes and their tools. `editor.js` adds the tools that change land.
import { hashFor, writeHash } from "./address.js";
import { dropping } from "./dropping.js";
import { lengthInWords, roundLength } from "./lengths.js";
import { Marks } from "./marks.js";
import { measuring } from "./measuring.js";
import { made, part, root } from "./parts.js";
import { Plans } from "./plans.js";
import { watchPointer } from "./pointer.js";
import { Sheet } from "./sheet.js";
import { watchSights } from "./sights.js";
import { watchHeights } from "./soundings.js";
import { Tiles } from "./tiles.js";
import { Viewfinder } from "./viewfinder.js";

const SCALE_BAR_PX = 120;
const USUAL_TOOLS = { draw: 1, edit: 1 }; // the first after Select
const STAND_INS = { draw: "edit" }; // an upload takes no drawing

// It fires "change" when the land, the view or the tool is no longer what it was.
export class Viewer extends EventTarget {
  sheet = new Sheet(part("sheet"));
  tiles = new Tiles(this.sheet);
  plans = new Plans(this.sheet, this.tiles);
  marks = new Marks(this.sheet, this.tiles);
  viewfinder = new Viewfinder(this.sheet);
  handlers = { "look/measure": measuring(this), "look/round": dropping(this) }; // by mode and tool, or by mode
  place = null; // where a level was asked for
  figure = null; // where someone who has come back from looking round stood
  #lastTools = {};
  #offered = "";

  constructor() {
    super();
    const { sheet } = this;
    watchSights(this);
    watchPointer(sheet, () => this.inHand);
    watchHeights(this);
    sheet.map.on("moveend", () => this.tool && !root.hidden && (sheet.keepInSight(), this.refresh()));
    part("modes").addEventListener("change", ({ target }) => this.choose(target.value));
    part("tools").addEventListener("change", ({ target }) => this.choose(this.mode, target.value));
    part("zoom-in").addEventListener("click", () => sheet.map.zoomIn());
    part("zoom-out").addEventListener("click", () => sheet.map.zoomOut());
    part("zoom-whole").addEventListener("click", () => sheet.fit());
    part("news-lines").addEventListener("click", ({ target }) => target.matches("p") && target.replaceChildren());
  }

  get isLevel() {
    return Boolean(this.land.window) && Object.values(this.land.framing?.levels ?? {}).some(({ width }) => width);
  }

  get inHand() {
    return this.handlers[`${this.mode}/${this.tool?.name}`] ?? this.handlers[this.mode] ?? {};
  }

  open(land, { mode, tool, view, place, figure }) {
    const { sheet, land: earlier } = this;
    const framed = land.window;
    const isSame = (name) => JSON.stringify(earlier?.[name]) === JSON.stringify(land[name]);
    root.hidden = false;
    this.tool &&= (this.inHand.leave?.(), null);
    if (!isSame("marks_link")) this.marks.forget();
    if (!isSame("link")) this.tiles.size = null; // the tiles that it has may be of other land
    sheet.shape((this.land = land));
    sheet.map.invalidateSize();
    this.choose(mode, tool, false); // on a phone, the tools take their room from the map
    sheet.map.invalidateSize();
    if (view) sheet.view = view;
    else if (!isSame("size_km") || !isSame("window")) sheet.fit(framed ? [-0.3, 1.3].map((share) => framed.corner.map((km) => km + share * framed.width)) : undefined);
    this.place = place ?? this.place;
    this.figure = figure && { at: figure.slice(0, 2), direction: figure[2] };
    this.show(land);
    sheet.element.focus({ preventScroll: true, focusVisible: false });
  }

  close() {
    this.inHand.leave?.();
    root.hidden = true;
  }

  show(land) {
    this.sheet.shape((this.land = land));
    this.tiles.show(land);
    this.marks.show(land);
    this.plans.show(land);
    this.choose(this.mode, this.tool.name);
  }

  choose(wanted, name, isInView = true) {
    const { modes } = this.land;
    const mode = [wanted, STAND_INS[wanted], "look"].find((each) => Object.hasOwn(modes, each));
    const named = (each) => modes[mode].find((tool) => tool.name === each);
    const tool = named(mode === wanted && name) ?? named(this.#lastTools[mode] ?? (mode === "frame" && this.isLevel && "level")) ?? modes[mode][USUAL_TOOLS[mode] ?? 0];
    const isNew = mode !== this.mode || tool.name !== this.tool?.name;
    if (isNew && this.tool) this.inHand.leave?.();
    [this.mode, this.tool, this.#lastTools[mode]] = [mode, tool, tool.name];
    this.#showTools();
    if (isInView) this.refresh();
  }

  #showTools() {
    const { mode, tool, land: { modes } } = this;
    Object.assign(root.dataset, { mode, tool: tool.name });
    for (const input of part("modes").querySelectorAll("input")) [input.checked, input.parentElement.hidden] = [input.value === mode, !modes[input.value]];
    const offered = `${mode} ${modes[mode].map(({ name }) => name)}`;
    const button = ({ name, label }) => made("label", { className: `tint-${name}` }, made("input", { type: "radio", name: "tool", value: name }), made("i"), label);
    if (offered !== this.#offered) part("tools").replaceChildren(...modes[mode].map(button));
    this.#offered = offered;
    part("tools").hidden = modes[mode].length < 2;
    part("tools").querySelector(`[value="${tool.name}"]`).checked = true;
    part("help").textContent = tool.help;
    for (const panel of root.querySelectorAll("[data-for]")) panel.hidden = !panel.dataset.for.split(" ").some((each) => each === mode || each === `${mode}/${tool.name}`);
    this.sheet.map.doubleClickZoom[this.inHand.tap ? "disable" : "enable"]();
  }

  refresh() {
    const { sheet, land } = this;
    const length = roundLength(1000 * SCALE_BAR_PX * sheet.pixelKm, land.units);
    part("scale").textContent = lengthInWords(length, land.units);
    part("scale").style.width = `${length / 1000 / sheet.pixelKm}px`;
    this.viewfinder.draw(this.figure && this.tool.name === "round" ? { ...land, camera: this.figure } : land);
    this.dispatchEvent(new Event("change"));
    this.inHand.refresh?.();
    this.writeAddress();
  }

  writeAddress() {
    writeHash(hashFor({ mode: this.mode, tool: this.tool.name, view: this.sheet.view, place: this.place }));
  }
}
