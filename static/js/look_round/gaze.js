// Which way one looks, in the scene's own settings: direction, tilt and lens.
import * as THREE from "../../vendor/three-0.187.0/three.js";
import { rounded, within } from "../camera.js";

export const RADIANS = Math.PI / 180;
const FILM_MM = 36; // the picture's longer side
const RANGES = { direction: [0, 359, 1], tilt: [-60, 89, 0.1], lens: [14, 100, 1] };
const USUAL = { tilt: 0, lens: 26 };
const ZOOM = 1.25;
const KEY_TURN_PX = 70;

// It fires "change". The controls orbit a stand-in, whose nearness to the middle is the zoom.
export class Gaze extends EventTarget {
  camera = Object.assign(new THREE.PerspectiveCamera(), { filmGauge: FILM_MM });
  #standIn = new THREE.PerspectiveCamera();

  constructor(canvas) {
    super();
    this.canvas = canvas;
    this.controls = Object.assign(new THREE.OrbitControls(this.#standIn, canvas), {
      enablePan: false,
      zoomSpeed: 1.5,
      minDistance: 1 / RANGES.lens[1],
      maxDistance: 1 / RANGES.lens[0],
      minPolarAngle: (90 - RANGES.tilt[1]) * RADIANS,
      maxPolarAngle: (90 - RANGES.tilt[0]) * RADIANS,
    });
    this.controls.addEventListener("change", () => this.follow());
    canvas.addEventListener("keydown", (event) => this.#press(event));
  }

  get #exact() {
    const { controls } = this;
    return { direction: -controls.getAzimuthalAngle() / RADIANS, tilt: 90 - controls.getPolarAngle() / RADIANS, lens: 1 / controls.getDistance() };
  }

  get settings() {
    return rounded(this.#exact, RANGES);
  }

  set settings(wanted) {
    const { direction, tilt, lens } = { ...USUAL, ...wanted };
    this.#standIn.position.setFromSphericalCoords(1 / within(lens, RANGES.lens), (90 - within(tilt, RANGES.tilt)) * RADIANS, -direction * RADIANS);
    this.controls.update();
    this.follow();
  }

  // The focal length, in the page's pixels.
  get focal() {
    return (Math.max(this.canvas.clientWidth, this.canvas.clientHeight) * this.#exact.lens) / FILM_MM;
  }

  get acrossDegrees() {
    return (2 * Math.atan(this.canvas.clientWidth / 2 / this.focal)) / RADIANS;
  }

  zoom(steps) {
    this.settings = { ...this.#exact, lens: this.#exact.lens * ZOOM ** steps };
  }

  follow() {
    const { camera, canvas, controls } = this;
    camera.quaternion.copy(this.#standIn.quaternion);
    camera.aspect = canvas.clientWidth / canvas.clientHeight;
    camera.setFocalLength(this.#exact.lens);
    camera.updateMatrixWorld();
    controls.rotateSpeed = -canvas.clientHeight / (2 * Math.PI * this.focal); // so the view follows the pointer
    this.dispatchEvent(new Event("change"));
  }

  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [right, down] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [0, 0];
    const [{ direction, tilt, lens }, turn] = [this.#exact, KEY_TURN_PX / this.focal / RADIANS];
    if (["+", "=", "-"].includes(event.key)) this.zoom(event.key === "-" ? -1 : 1);
    else if (right || down) this.settings = { direction: direction + right * turn, tilt: tilt + down * turn, lens };
    else return;
    event.preventDefault();
  }
}
