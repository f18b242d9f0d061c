// Framing a close-up, or a level on its lattice. All that the panel shows comes from the address.
import { fetchPatiently, fileOf, onClick } from "../asking.js";
import { within } from "../camera.js";
import { form, go } from "../studio/form.js";
import { between, lengthInWords, toMetre, twoFigures } from "./lengths.js";
import { made, offer, part, root } from "./parts.js";

const USUAL_WIDTH = "2000";
const LEAST_CELL_PX = 14; // a finer lattice would hide the land

const middleOf = ({ corner, width }) => corner.map((km) => km + width / 2);

export function framing(viewer, outbox) {
  const { sheet } = viewer;
  const [layer, lattice] = [sheet.layer(), sheet.layer()];
  const [grid, width] = [part("level-grid"), part("level-width")];
  let step = 0; // of the lattice, in km

  const query = () => new URL(form.elements.basis.value, location).search;
  const levelFields = () => `&engine=${grid.value}&across=${width.value}`;

  function showWindow() {
    const { words, moves, joining } = viewer.land.framing;
    part("window-words").textContent = words;
    part("compass").hidden = !joining.length;
    for (const button of root.querySelectorAll("[data-move]")) {
      const way = button.dataset.move;
      button.disabled = !(way === "whole" ? moves.whole : joining.includes(way));
    }
  }

  function showLevel() {
    const { levels } = viewer.land.framing;
    const [wanted] = outbox.changesOf("level").slice(-1);
    const present = Object.keys(levels).find((name) => levels[name].width);
    offer(grid, Object.entries(levels).map(([name, { label }]) => [name, label]), wanted?.engine ?? present ?? Object.keys(levels)[0]);
    const { widths, files, width: named } = levels[grid.value];
    const chosen = widths.find(([name]) => name === (wanted?.width ?? named ?? USUAL_WIDTH)) ?? widths.at(-2) ?? widths[0];
    offer(width, widths, chosen[0]);
    step = chosen[2];
    part("level-files").hidden = !present || Boolean(wanted);
    for (const link of root.querySelectorAll("[data-engine]")) {
      link.hidden = !files[link.dataset.engine];
      link.href = fileOf(form.dataset.link, files[link.dataset.engine] ?? "");
    }
    part("masks").search = query() + levelFields();
  }

  // A level's neighbours show under every tool, so that an edit can be placed among them.
  function drawLattice() {
    const isChoosing = viewer.mode === "frame" && viewer.tool.name === "level";
    if (!isChoosing) step = viewer.isLevel ? viewer.land.window.width : 0;
    lattice.clearLayers();
    if (step < LEAST_CELL_PX * sheet.pixelKm) return;
    const [counts, [first, last]] = [sheet.size.map((km) => Math.floor(km / step + 1e-9)), sheet.inView];
    for (const axis of [0, 1]) {
      const [from, to] = [Math.floor(first[axis] / step), Math.ceil(last[axis] / step)].map((number) => within(number, [0, counts[axis]]));
      for (let number = from; number <= to; number++) {
        lattice.addLayer(sheet.line([0, counts[1 - axis] * step].map((along) => (axis ? [along, number * step] : [number * step, along])), "lattice"));
      }
    }
  }

  // A place in the strip along the border that is too narrow for a level belongs to the nearest one.
  function isOfWindow(place, { corner, width: side }) {
    return place?.every((km, axis) => km >= corner[axis] && (km < corner[axis] + side || corner[axis] + 2 * side > sheet.size[axis]));
  }

  // The place is remembered, so that another size, and then this one again, is the same ground.
  function level(at) {
    const { place, land: { window: framed } } = viewer;
    const isKept = place && (!framed || outbox.waiting.length || isOfWindow(place, framed));
    viewer.place = toMetre(sheet.onLand(at ?? (isKept ? place : framed ? middleOf(framed) : sheet.middle)));
    outbox.send({ of: "level", engine: grid.value, width: width.value, at: viewer.place });
  }

  const frame = (corner, side) => outbox.send({ of: "window", corner: toMetre(corner), width: side });

  function follow() {
    if (viewer.land.window) sheet.map.panInside(sheet.spot(middleOf(viewer.land.window)), { padding: [80, 80] });
  }

  viewer.addEventListener("change", drawLattice);
  for (const select of [grid, width]) select.addEventListener("change", () => level());
  onClick("#map [data-move]", async (button) => {
    await go(() => viewer.land.framing.moves[button.dataset.move]);
    follow();
  });
  onClick("#map [data-site]", async (link) => {
    link.ariaBusy = "true";
    const level = viewer.tool.name === "level" ? levelFields() : "";
    await go(async () => (await fetchPatiently(link.pathname + query() + level)).url);
    link.ariaBusy = null;
    follow();
  });

  return {
    "frame/level": {
      refresh: () => [showWindow, showLevel, drawLattice].forEach((show) => show()),
      tap: (at) => sheet.isOnLand(at) && level(at),
    },
    "frame/closeup": {
      refresh: showWindow,
      tap(at) {
        const side = viewer.land.window?.width ?? twoFigures(Math.min(...between(...sheet.inView), ...sheet.size) / 3);
        if (sheet.isOnLand(at)) frame(at.map((km) => km - side / 2), side);
      },
      drag(start) {
        let square = null;
        const clear = () => layer.clearLayers() && viewer.refresh();
        return {
          move(at) {
            const by = between(start, at);
            const side = twoFigures(Math.max(...by.map(Math.abs), 0.001));
            square = { corner: start.map((km, axis) => (by[axis] < 0 ? km - side : km)), width: side };
            viewer.viewfinder.draw({ window: square });
            layer.clearLayers().addLayer(sheet.pin(square.corner, made("span", { className: "tag-on-map" }, lengthInWords(1000 * side, viewer.land.units))));
          },
          end: () => (clear(), frame(square.corner, square.width)),
          cancel: clear,
        };
      },
    },
  };
}
