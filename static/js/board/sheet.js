// The map and its strokes on the screen. Places are [east, south], from 0 to 1 of the land.
import { within } from "../camera.js";

const SVG = "http://www.w3.org/2000/svg";
const ZOOMS = [1, 8];

function element(name, attributes) {
  const made = document.createElementNS(SVG, name);
  for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, value);
  return made;
}

export class Sheet {
  zoom = 1;
  corner = [0, 0]; // the place at the top left
  depth = 1;

  constructor(frame, forms) {
    this.frame = frame;
    this.forms = forms;
    this.paper = frame.querySelector(".paper");
    this.svg = frame.querySelector(".paper svg");
  }

  shape(depth) {
    this.depth = depth;
    this.frame.style.setProperty("--depth", depth);
    this.svg.setAttribute("viewBox", `0 0 1 ${depth}`);
  }

  #onScreen({ clientX, clientY }) {
    const { left, top, width, height } = this.frame.getBoundingClientRect();
    return [(clientX - left) / width, (clientY - top) / height];
  }

  placeOf(pointer) {
    return this.#onScreen(pointer).map((share, axis) => this.corner[axis] + share / this.zoom);
  }

  // Puts a place under a pointer, which is how both dragging and pinching move the map.
  hold(place, pointer, zoom = this.zoom) {
    this.zoom = within(zoom, ZOOMS);
    this.corner = this.#onScreen(pointer).map((share, axis) => within(place[axis] - share / this.zoom, [0, 1 - 1 / this.zoom]));
    this.paper.style.transform = `scale(${this.zoom}) translate(${-100 * this.corner[0]}%, ${-100 * this.corner[1]}%)`;
    this.paper.style.setProperty("--zoom", this.zoom);
  }

  zoomBy(factor, pointer) {
    const { left, top, width, height } = this.frame.getBoundingClientRect();
    pointer ??= { clientX: left + width / 2, clientY: top + height / 2 };
    this.hold(this.placeOf(pointer), pointer, this.zoom * factor);
  }

  #figure({ tool, points, width }, number, isActive, isSelectable) {
    const form = this.forms[tool];
    const d = `M${points.map(([east, south]) => `${east} ${south * this.depth}`).join("L")}l0 0${form === "area" ? "Z" : ""}`;
    const figure = element("g", { class: `${tool} ${form === "line" ? "" : form} ${isActive ? "active" : ""}`, "data-stroke": number });
    if (isSelectable) {
      Object.assign(figure, { tabIndex: 0, role: "button", ariaLabel: `Stroke ${number + 1}: ${tool}`, ariaPressed: isActive });
    }
    if (width) figure.append(element("path", { d, class: "breadth", "stroke-width": 2 * width }));
    figure.append(element("path", { d, class: "line" }), element("path", { d, class: "grip" }));
    return figure;
  }

  show(strokes, active, isSelectable) {
    const hadFocus = this.svg.contains(document.activeElement);
    this.isRedrawing = true;
    this.svg.replaceChildren(...strokes.map((stroke, number) => this.#figure(stroke, number, number === active, isSelectable)));
    if (hadFocus) this.svg.children[active]?.focus({ preventScroll: true });
    this.isRedrawing = false;
  }
}
