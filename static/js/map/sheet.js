// The Leaflet map, in km. At zoom 0 one tile spans the land's longer side.
import { within } from "../camera.js";
import { L } from "./leaflet.js";

export const TILE_SIDE = devicePixelRatio > 1.5 ? 320 : 448; // on the page: fewer than its own pixels, so it is sharp between zooms
const MARGIN_PX = 14;

export class Sheet {
  size = [1, 1];

  constructor(element) {
    const moves = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.element = element;
    this.map = L.map(element, {
      crs: L.CRS.Simple, zoomControl: false, attributionControl: false, boxZoom: false, tapHold: false, minZoom: -2,
      zoomSnap: 0, wheelPxPerZoomLevel: 70, bounceAtZoomLimits: false,
      zoomAnimation: moves, fadeAnimation: moves, inertia: moves, renderer: L.svg({ padding: 0.5 }),
    }).setView([0, 0], 0); // until it has a view, Leaflet draws nothing
    new ResizeObserver(() => element.clientWidth && this.map.invalidateSize()).observe(element);
  }

  shape({ size_km: size, deepest_zoom: deepest }) {
    this.size = size;
    this.map.setMaxZoom(deepest + 1);
  }

  get #unit() {
    return TILE_SIDE / Math.max(...this.size);
  }

  get pixelKm() {
    return 1 / this.#unit / 2 ** this.map.getZoom();
  }

  get middle() {
    return this.#position(this.map.getCenter());
  }

  // Its north-west and south-east corners.
  get inView() {
    const bounds = this.map.getBounds();
    return [bounds.getNorthWest(), bounds.getSouthEast()].map((corner) => this.#position(corner));
  }

  get view() {
    return [...this.middle.map((km) => Number(km.toFixed(4))), Number(this.map.getZoom().toFixed(2))];
  }

  set view([east, south, zoom]) {
    this.map.setView(this.spot(this.onLand([east, south])), zoom, { animate: false });
  }

  spot = ([east, south]) => L.latLng(-south * this.#unit, east * this.#unit);

  spots = (line) => line.map(this.spot);

  onLand = (position) => position.map((km, axis) => within(km, [0, this.size[axis]]));

  isOnLand = (position) => position.every((km, axis) => km >= 0 && km <= this.size[axis]);

  pixelOf = (position) => this.map.latLngToContainerPoint(this.spot(position));

  under = (event) => this.#position(this.map.mouseEventToLatLng(event));

  #position({ lat, lng }) {
    return [lng / this.#unit, -lat / this.#unit];
  }

  fit(corners = [[0, 0], this.size]) {
    this.map.fitBounds(this.spots(corners), { padding: [MARGIN_PX, MARGIN_PX], animate: false });
  }

  // Brings the land back if it has been dragged out of sight.
  keepInSight() {
    const { middle } = this;
    if (!this.isOnLand(middle.map((km, axis) => km + Math.sign(this.size[axis] / 2 - km) * 2 * this.pixelKm))) this.map.panTo(this.spot(this.onLand(middle)));
  }

  layer() {
    return L.layerGroup().addTo(this.map);
  }

  line(points, className, options = {}) {
    return L.polyline(this.spots(points), { className, interactive: false, ...options });
  }

  // The first ring is its outline, and the others are holes or further parts.
  area(rings, className, options = {}) {
    return L.polygon(rings.map(this.spots), { className, interactive: false, ...options });
  }

  dot(position, className, radius, options = {}) {
    return L.circleMarker(this.spot(position), { className, radius, interactive: false, ...options });
  }

  // An element that keeps its size at every zoom, with its top left corner at a position.
  pin(position, element) {
    return L.marker(this.spot(position), { icon: L.divIcon({ html: element, className: "pin", iconSize: [0, 0] }), interactive: false, keyboard: false });
  }
}
