// Choosing a stroke or an edit, to change its numbers, move it or its corners, or delete it.
import { between, boxOf, lengthAlong, lengthInWords, shifted } from "./lengths.js";
import { showMeasures, withMeasure } from "./measures.js";
import { offer, part } from "./parts.js";
import { isDelete, nudgeBy } from "./pointer.js";

const MOST_HANDLES = 16; // a line with more was drawn freehand

export function selecting(viewer, figures) {
  const { sheet } = viewer;
  const handles = sheet.layer();
  const chosen = () => figures.all[figures.chosen];
  const numberIn = (target, name) => (name in target.dataset ? Number(target.dataset[name]) : null);
  const moved = (figure, by) => ({ ...figure, points: figure.points.map((point) => shifted(point, by)) });

  function lengthOf(figure) {
    const { points } = figure;
    if (figures.toolOf(figure).form !== "line" || points.length < 2) return "";
    return `, ${lengthInWords(1000 * lengthAlong(points), viewer.land.units)}`;
  }

  function hold(figure) {
    figures.held = figure && { number: figures.chosen, figure };
    figures.draw();
    refresh();
  }

  function commit(figure, spell) {
    figures.held = null;
    figures.send(figure, figures.chosen, spell);
  }

  function choose(number) {
    figures.chosen = number;
    hold(null);
    return true;
  }

  function remove() {
    const number = figures.chosen;
    figures.chosen = null;
    figures.send(null, number);
    return true;
  }

  function refresh() {
    const figure = figures.held?.figure ?? chosen();
    const listed = figures.all.flatMap((each, number) => (each.isNew ? [] : [[number, `${number + 1}. ${figures.toolOf(each).label}${lengthOf(each)}`]]));
    offer(part("figure-list"), [["", listed.length ? "None" : "There are none yet"], ...listed], figures.chosen ?? "");
    part("delete").disabled = !figure;
    const tool = figure && figures.toolOf(figure);
    const measures = tool?.measures.filter(({ name }) => name !== "width" || figure.width) ?? [];
    showMeasures(measures, figure ?? {}, (name, value, isFinal) => (isFinal ? commit : hold)(withMeasure(chosen(), name, value)));
    handles.clearLayers();
    if (!figure || figure.points.length > MOST_HANDLES || figure.points.length < 2) return;
    figure.points.forEach((point, number) => {
      const handle = sheet.dot(point, "corner handle", 7, { interactive: true });
      handles.addLayer(handle);
      handle.getElement().dataset.corner = number;
    });
  }

  part("delete").addEventListener("click", remove);
  part("figure-list").addEventListener("change", ({ target: { value } }) => {
    choose(value ? Number(value) : null);
    if (value && !sheet.map.getBounds().intersects(sheet.spots(boxOf(chosen().points)))) sheet.map.panTo(sheet.spot(chosen().points[0]));
  });
  return {
    refresh,
    leave() {
      [figures.chosen, figures.held] = [null, null];
      handles.clearLayers();
    },
    tap: (_, target) => numberIn(target, "corner") ?? choose(numberIn(target, "figure")),
    key(event) {
      const by = nudgeBy(event, sheet);
      if (!chosen()) return false;
      if (by) commit(moved(chosen(), by), `nudge ${viewer.mode} ${figures.chosen}`);
      return by || (isDelete(event) ? remove() : event.key === "Escape" && choose(null));
    },
    // Only what is chosen moves, so that dragging the map never drags an edit.
    drag(start, target) {
      const [figure, corner] = [chosen(), numberIn(target, "corner")];
      return figure && (corner !== null || numberIn(target, "figure") === figures.chosen) && {
        move: (at) => hold(corner === null ? moved(figure, between(start, sheet.onLand(at))) : { ...figure, points: figure.points.with(corner, sheet.onLand(at)) }),
        end: () => figures.held && commit(figures.held.figure),
        cancel: () => hold(null),
      };
    },
  };
}
