// Draws the land whenever the camera moves, and keeps the camera in the form that renders it.
import * as THREE from "../../vendor/three-0.187.0/three.js";
import { rounded } from "../camera.js";
import { Orbit } from "./orbit.js";
import { scenery } from "./scenery.js";

// Cells across the mesh (finer detail shows in its shading), and the canvas's most pixels across.
const FINE = { cells: 512, pixels: 3000, anisotropy: 8 };
const PLAIN = { cells: 200, pixels: 960, anisotropy: 1 };
const BEYOND_BORDER = [-Infinity, Infinity];
const [STEP_SHARE, MOST_STEPS] = [0.02, 400];

function furnish(form, { camera, standpoint, ranges, aspects, aspect, sun }) {
  const { elements } = form;
  for (const name of Object.keys(standpoint?.settings ?? camera)) {
    if (!elements[name]) form.append(Object.assign(document.createElement("input"), { type: "hidden", name }));
  }
  for (const [name, { label }] of Object.entries(aspects)) elements.aspect.add(new Option(label, name));
  elements.aspect.value = aspect;
  elements.sun.value = sun.setting;
  [elements.lens.min, elements.lens.max] = ranges.lens;
}

// A camera that is higher or further out than one can stand comes forward along its line of sight.
function standing({ camera, controls, settings: { direction, tilt, lens } }, land, { origin_m: [east, south] }, ranges) {
  const at = camera.position.clone();
  const placed = () => ({
    stand_east: east / 1000 + at.x,
    stand_south: south / 1000 + at.z,
    eye_height: 1000 * (at.y - land.heightAt(at.x, at.z)),
  });
  const isTooFar = (place) => place.eye_height > ranges.eye_height[1] || Math.min(place.stand_east, place.stand_south) < ranges.stand_east[0];
  for (let step = 0; step < MOST_STEPS && isTooFar(placed()); step++) at.lerp(controls.target, STEP_SHARE);
  return { direction, tilt, lens, ...placed() };
}

export function startViewer(context, form, land, view, isFast) {
  const { canvas } = context;
  const quality = isFast ? FINE : PLAIN;
  const { camera: start, standpoint, ranges, aspects, sun } = view;
  const renderer = new THREE.WebGLRenderer({ canvas, context });
  const scene = scenery(land, sun, quality);
  const { aspect, lens } = form.elements;
  let frame = 0;
  let isMoved = false;

  // The viewer lifts a camera clear of its coarse ground, which is no reason to move the picture's.
  function settings() {
    const isOutOfReach = standpoint?.settings.eye_height > ranges.eye_height[1];
    if (!isMoved && !isOutOfReach) return { ...(standpoint?.settings ?? start), lens: orbit.lens };
    return standpoint ? standing(orbit, land, standpoint, ranges) : orbit.settings;
  }

  function changed() {
    for (const [name, value] of Object.entries(rounded(settings(), ranges))) form.elements[name].value = value;
    form.querySelector("output").textContent = `${Math.round(orbit.lens)} mm`;
    frame ||= requestAnimationFrame(() => {
      frame = 0;
      renderer.render(scene, orbit.camera);
    });
  }

  function aim(settings) {
    orbit.settings = settings;
    changed();
  }

  // The canvas has the very shape of the picture to be rendered, and is as large as fits.
  function fit() {
    orbit.camera.aspect = aspects[aspect.value].ratio;
    canvas.closest(".stage").style.setProperty("--ratio", orbit.camera.aspect);
    const { clientWidth, clientHeight } = canvas.parentElement;
    if (!clientWidth) return;
    const width = Math.min(clientWidth, clientHeight * orbit.camera.aspect);
    renderer.setPixelRatio(Math.min(devicePixelRatio, quality.pixels / width));
    renderer.setSize(Math.round(width), Math.round(width / orbit.camera.aspect));
    aim(orbit.settings);
  }

  const reach = standpoint ? { ...ranges, aim_east: BEYOND_BORDER, aim_south: BEYOND_BORDER } : ranges;
  const orbit = new Orbit(land, canvas, reach, () => {
    isMoved = true;
    changed();
  });
  furnish(form, view);
  aim(start);
  fit();
  new ResizeObserver(fit).observe(canvas.parentElement);
  aspect.addEventListener("change", fit);
  lens.addEventListener("input", () => aim({ ...orbit.settings, lens: lens.valueAsNumber }));
  form.querySelector("[data-restart]").addEventListener("click", () => {
    isMoved = false;
    aim(start);
  });
  canvas.addEventListener("webglcontextrestored", changed);
}
