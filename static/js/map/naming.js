// Naming, moving, adding and removing places. A name is sent as it is typed, so nothing needs pressing.
import { form, update } from "../studio/form.js";
import { between, shifted, toMetre } from "./lengths.js";
import { middleOf } from "./lettering.js";
import { offer, part } from "./parts.js";
import { isDelete, nudgeBy } from "./pointer.js";

const COUNTS = ["towns", "realms"];
const isAdded = (id) => id.startsWith("added-");
const numberOf = (id) => Number(id.slice("added-".length));

// The places as they will be once the server has a change. Added ones are numbered in their order.
function withChange(places, { id, to, newId }) {
  const { position, remove, ...words } = to;
  if (!id) return [...places.filter((place) => place.id !== newId), { id: newId, name: "", rank: 0, is_movable: true, line: [position], ...words }];
  const renumbered = (place) => (isAdded(id) && isAdded(place.id) && numberOf(place.id) > numberOf(id) ? { ...place, id: `added-${numberOf(place.id) - 1}` } : place);
  if (remove) return places.filter((place) => place.id !== id).map(renumbered);
  const lineOf = (place) => place.line?.map((point) => (position ? shifted(point, between(middleOf(place), position)) : point));
  return places.map((place) => (place.id === id ? { ...place, ...words, line: lineOf(place) } : place));
}

export function naming(viewer, outbox) {
  const { sheet, marks } = viewer;
  const { lettering } = marks;
  const [name, kind] = [part("place-name"), part("place-kind")];
  let taken = []; // changes that the server has, and that the places on the map do not show yet
  let held = [];
  let spells = 0;

  const newIds = new WeakMap();
  const chosen = () => marks.places.find(({ id }) => id === lettering.chosen);
  const idUnder = (target) => target.closest("[data-place]")?.dataset.place ?? null;
  const change = (to, spell) => outbox.send({ of: "places", id: lettering.chosen, to }, spell && `${spell} ${spells}`);
  marks.amend = (places) => [...taken, ...outbox.changesOf("places"), ...held].reduce((all, each) => withChange(all, { ...each, newId: newIds.get(each) ?? "added-0" }), places);

  function refresh() {
    const [place, kinds] = [chosen(), viewer.land.modes.name.slice(1).filter(({ form }) => !form)];
    const { settlements } = viewer.land;
    const listed = marks.places.map(({ id, name, kind }) => [id, `${name || "Unnamed"}, ${kind}`]).sort((one, other) => one[1].localeCompare(other[1]));
    offer(part("place-list"), [["", "None"], ...listed], place?.id ?? "");
    part("place-fields").hidden = !place;
    part("counts").hidden = Boolean(place);
    for (const count of COUNTS) if (part(count) !== document.activeElement) part(count).value = form.elements[count].value;
    marks.draw();
    if (!place) return;
    if (name !== document.activeElement) name.value = place.name;
    const possible = kinds.filter((each) => isAdded(place.id) || (settlements.includes(place.kind) && settlements.includes(each.name)));
    offer(kind, possible.map(({ name, label }) => [name, label]), place.kind);
    kind.hidden = !possible.length;
  }

  function choose(id) {
    name.blur();
    lettering.chosen = id;
    spells++;
    refresh();
    return true;
  }

  function remove() {
    change({ remove: true });
    return choose(null);
  }

  function add(at) {
    const counts = outbox.changesOf("places").map(({ id, to }) => (id ? -(isAdded(id) && to.remove === true) : 1));
    const id = `added-${counts.reduce((sum, more) => sum + more, viewer.land.places.filter((each) => !each.id).length) + 1}`;
    const added = { of: "places", to: { kind: viewer.tool.name, position: toMetre(at) } };
    newIds.set(added, id);
    outbox.send(added);
    viewer.choose("name", "select");
    choose(id);
    name.focus();
  }

  function leave() {
    lettering.chosen = null;
    marks.draw();
  }

  outbox.addEventListener("answered", ({ detail }) => detail.isTaken && detail.change.of === "places" && taken.push(detail.change));
  marks.addEventListener("found", () => {
    taken = [];
    if (viewer.mode === "name" && viewer.tool?.name !== "border") refresh();
  });
  addEventListener("popstate", () => {
    name.blur();
    [taken, lettering.chosen] = [[], null];
  });
  name.addEventListener("input", () => change({ name: name.value }, "name"));
  name.addEventListener("keydown", ({ key }) => key === "Enter" && sheet.element.focus());
  kind.addEventListener("change", () => change({ kind: kind.value }));
  part("remove").addEventListener("click", remove);
  part("place-list").addEventListener("change", ({ target: { value } }) => {
    choose(value || null);
    if (value) sheet.map.panInside(sheet.spot(middleOf(chosen())), { padding: [80, 40] });
  });
  for (const count of COUNTS) {
    part(count).addEventListener("change", ({ target }) => {
      form.elements[count].value = target.value;
      update();
    });
  }

  const select = {
    refresh,
    leave,
    tap(_, target) {
      choose(idUnder(target));
      if (chosen() && matchMedia("(pointer: fine)").matches) name.select(); // a phone's keyboard would hide the map
    },
    key(event) {
      const [place, by] = [chosen(), nudgeBy(event, sheet)];
      if (!place) return false;
      if (by && place.is_movable) change({ position: toMetre(sheet.onLand(shifted(middleOf(place), by))) }, "nudge");
      return by ? place.is_movable : isDelete(event) ? remove() : event.key === "Escape" && choose(null);
    },
    drag(start, target) {
      const place = chosen();
      const drop = () => held.splice(0)[0];
      return place?.is_movable && idUnder(target) === place.id && {
        move(at) {
          held = [{ id: place.id, to: { position: toMetre(sheet.onLand(shifted(middleOf(place), between(start, at)))) } }];
          lettering.draw(marks.places);
        },
        end: () => change(drop().to),
        cancel: () => drop() && refresh(),
      };
    },
  };
  return { "name/select": select, name: { refresh, leave, tap: (at) => sheet.isOnLand(at) && add(at) } };
}
