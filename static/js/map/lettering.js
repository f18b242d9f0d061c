// Names, at one size whatever the zoom. They are placed from the most important down, and one that
// would touch another is left out.
import { apart, heightInWords } from "./lengths.js";
import { made } from "./parts.js";

const DOTTED = ["city", "town", "village", "hamlet", "site", "peak", "pass"];
const [DOT_PX, GAP_PX, CLEARANCE_PX] = [5, 8, 5];
const MOST_SLANT = 0.9; // radians
const PAGE_FOR_A_NAME = 11000; // square pixels: lesser names stop when the page is this full
const ALWAYS = 5; // the ranks below this, which are towns and what was put there by hand

const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
const boxRound = ([x, y], width, height) => [x - width / 2, y - height / 2, x + width / 2, y + height / 2];

// The position that moving a place moves, as the server has it.
export const middleOf = ({ line }) => line[Math.floor(line.length / 2)];

export class Lettering {
  chosen = null; // an id, which is always lettered

  constructor(sheet) {
    Object.assign(this, { sheet, layer: sheet.layer() });
  }

  // Where a name belongs, and how it leans. A line's is at the middle of the part in view.
  #stance(place) {
    const [first, last] = this.sheet.inView;
    const isInView = (position) => position.every((km, axis) => km > first[axis] && km < last[axis]);
    const seen = place.line.filter(isInView);
    if (!seen.length) return null;
    const at = middleOf({ line: seen });
    const near = seen.filter((position) => apart(position, at) < 45 * this.sheet.pixelKm);
    const [from, to] = near.length > 1 ? [near[0], near.at(-1)] : [seen[0], seen.at(-1)];
    const slant = Math.atan((to[1] - from[1]) / (to[0] - from[0])) || 0;
    return { at, slant: Math.abs(slant) < MOST_SLANT ? slant : Math.sign(slant) * MOST_SLANT };
  }

  #label(place, stance) {
    const height = place.kind === "peak" && place.height_m ? [made("small", {}, heightInWords(place.height_m, this.units))] : [];
    const [dot, name] = [made("i"), made("span", { dir: "auto" }, place.name, ...height)];
    const element = made("div", { className: `place ${place.kind}`, ariaCurrent: place.id === this.chosen || null }, dot, name);
    element.dataset.place = place.id;
    this.layer.addLayer(this.sheet.pin(stance.at, element).setZIndexOffset(element.ariaCurrent ? 1e5 : -1e3 * place.rank)); // a tap between two takes the greater
    const { x, y } = this.sheet.pixelOf(stance.at);
    return { place, dot, name, x, y, slant: stance.slant, isDotted: DOTTED.includes(place.kind) };
  }

  draw(places) {
    this.layer.clearLayers();
    const rank = ({ id, rank }) => (id === this.chosen ? -1 : /^(added|pool)/.test(id) ? Math.min(rank, 2) : rank);
    const stances = places.toSorted((one, other) => rank(one) - rank(other)).map((place) => [place, this.#stance(place)]);
    const labels = stances.filter(([, stance]) => stance).map(([place, stance]) => this.#label(place, stance));
    for (const label of labels) label.size = [label.name.offsetWidth, label.name.offsetHeight];

    const { x: pageWidth, y: pageHeight } = this.sheet.map.getSize();
    const isOnPage = (box) => box[0] >= 0 && box[1] >= 0 && box[2] <= pageWidth && box[3] <= pageHeight;
    const dotOf = ({ x, y }) => boxRound([x, y], 2 * DOT_PX, 2 * DOT_PX);
    const taken = labels.filter((label) => label.isDotted && rank(label.place) < 2).map(dotOf);
    let room = (pageWidth * pageHeight) / PAGE_FOR_A_NAME;
    for (const label of labels) {
      const { place, dot, name, x, y, slant, isDotted, size: [width, height] } = label;
      const [cos, sin] = [Math.cos(slant), Math.abs(Math.sin(slant))];
      const [aside, above] = [width / 2 + GAP_PX + 1, height / 2 + GAP_PX];
      const offsets = isDotted ? [[aside, 0], [-aside, 0], [0, -above], [0, above]] : [[0, 0], [0, -height], [0, height]];
      const boxAt = ([east, south]) => boxRound([x + east, y + south], width * cos + height * sin + CLEARANCE_PX, width * sin + height * cos + CLEARANCE_PX);
      const isFree = (box) => !taken.some((other) => overlap(box, other));
      const hasDot = isDotted && (rank(place) < 2 || isFree(dotOf(label)));
      const isWanted = (room > 0 || rank(place) < ALWAYS) && hasDot === isDotted;
      const offset = isWanted && offsets.find((each) => isOnPage(boxAt(each)) && isFree(boxAt(each)));
      name.hidden = !offset;
      dot.hidden = isDotted ? !offset && !(hasDot && rank(place) < ALWAYS) : Boolean(place.name);
      if (hasDot && !dot.hidden) taken.push(dotOf(label));
      if (!offset) continue;
      name.style.transform = `translate(${Math.round(offset[0] - width / 2)}px, ${Math.round(offset[1] - height / 2)}px) rotate(${slant}rad)`;
      taken.push(boxAt(offset));
      room--;
    }
  }
}
