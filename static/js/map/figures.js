// Strokes and edits as the map has them: with their points in km, and drawn at their true sizes.
import { boxOf, between, toMetre } from "./lengths.js";

const SETTINGS = { draw: "sketch", edit: "edits" };
const WIDEST_PX = 6000; // a wider band would only tint the whole view
const GRIP_PX = 24;

export class Figures {
  held = null; // { number, figure }, while one is dragged
  chosen = null; // its number

  constructor(viewer, outbox) {
    Object.assign(this, { viewer, outbox, sheet: viewer.sheet, layer: viewer.sheet.layer() });
    viewer.addEventListener("change", () => this.draw());
  }

  get setting() {
    return SETTINGS[this.viewer.mode];
  }

  // With the changes that are on their way. A stroke's points are shares of the land's sides.
  get all() {
    if (!this.setting) return [];
    const all = [...this.viewer.land[this.setting]];
    for (const { number, to } of this.outbox.changesOf(this.setting)) {
      if (number === undefined) all.push({ ...to, isNew: true });
      else all.splice(number, 1, ...(to ? [to] : []));
    }
    const inKm = (point) => point.map((share, axis) => share * this.sheet.size[axis]);
    return this.setting === "edits" ? all : all.map((stroke) => ({ ...stroke, points: stroke.points.map(inKm) }));
  }

  toolOf(figure) {
    return this.viewer.land.modes[this.viewer.mode].find(({ name }) => name === figure.tool);
  }

  // Adds a figure, or with a number replaces one, or with null deletes it.
  send(figure, number, spell) {
    const { sheet, setting } = this;
    const inShares = (point) => sheet.onLand(point).map((km, axis) => Number((km / sheet.size[axis]).toFixed(4)));
    const to = figure && { ...figure, points: figure.points.map(setting === "edits" ? toMetre : inShares) };
    this.outbox.send({ of: setting, number, to }, spell);
  }

  // Its line, the ground that it changes in full, and the blend round that.
  shapes(figure, className, { hasSizes = true, isOpen = false } = {}) {
    const { sheet } = this;
    const [tool, { points }] = [this.toolOf(figure), figure];
    const isArea = tool.form === "area" && !figure.width;
    const width = (figure.width ?? 0) * tool.width_m;
    const [across, down] = between(...boxOf(points));
    const blend = figure.blend ?? (tool.blend_share ?? 0) * (width || 1000 * Math.sqrt(across * down));
    const shape = (name, weight, options) => {
      const classes = `figure tint-${tool.name} ${className} ${name}`;
      if (points.length === 1) return sheet.dot(points[0], `${classes} spot`, name === "line" ? 4 : weight / 2, { weight: 1.5, ...options });
      return isArea && !(isOpen && name === "line") ? sheet.area([points], `${classes} area`, { weight, ...options }) : sheet.line(points, classes, { weight, ...options });
    };
    const bands = Object.entries(hasSizes ? { blend: blend && width + 2 * blend, breadth: width } : {}).map(([name, metres]) => [name, metres / 1000 / sheet.pixelKm]);
    const grip = className.includes("selectable") ? [shape("grip", Math.min(Math.max(GRIP_PX, width / 1000 / sheet.pixelKm), WIDEST_PX), { interactive: true })] : [];
    return [...bands.filter(([, pixels]) => pixels > 0 && pixels < WIDEST_PX).map((band) => shape(...band)), shape("line", 2), ...grip];
  }

  // The smaller lie over the larger, so that each can be tapped.
  draw() {
    const { layer, held, all } = this;
    const isSelecting = this.viewer.tool.name === "select";
    if (!all[this.chosen] || !isSelecting) this.chosen = null;
    const size = ({ points, width = 0, tool }) => Math.hypot(...between(...boxOf(points))) + (width * this.toolOf({ tool }).width_m) / 1000;
    layer.clearLayers();
    for (const [number, stored] of [...all.entries()].sort((one, other) => size(other[1]) - size(one[1]))) {
      const [figure, isActive] = [held?.number === number ? held.figure : stored, number === this.chosen || stored.isNew === true];
      const className = `${isActive ? "active" : ""} ${isSelecting && !stored.isNew ? "selectable" : ""}`;
      for (const shape of this.shapes(figure, className, { hasSizes: isActive })) {
        layer.addLayer(shape);
        shape.getElement().dataset.figure = number;
      }
    }
  }
}
