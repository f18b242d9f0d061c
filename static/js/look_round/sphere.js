// The faces that have come, hung round the eye. Each fades into what lies behind it at its edges.
import * as THREE from "../../vendor/three-0.187.0/three.js";
import { RADIANS } from "./gaze.js";

const vertexShader = `
  varying vec2 at;
  void main() {
    at = vec2(uv.x, 1.0 - uv.y);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;
const fragmentShader = `
  uniform sampler2D picture;
  uniform float solid, brightness;
  varying vec2 at;
  void main() {
    vec2 shown = 1.0 - smoothstep(solid, 1.0, abs(2.0 * at - 1.0));
    gl_FragColor = vec4(brightness * texture2D(picture, at).rgb, shown.x * shown.y);
  }`;
const LEFT_BEHIND = 0.6; // the brightness of the last spot, while the next is on its way
const MOST_PER_LEVEL = 1000;

export class Sphere {
  #scene = new THREE.Scene();
  #shown = new Map();
  #left = [];
  #frame = 0;

  constructor(context, camera) {
    this.camera = camera;
    this.renderer = new THREE.WebGLRenderer({ canvas: context.canvas, context });
    context.canvas.addEventListener("webglcontextrestored", () => this.draw());
  }

  get faces() {
    return [...this.#shown.keys()];
  }

  get isEmpty() {
    return !this.#scene.children.length;
  }

  has = (face) => this.#shown.has(face);

  add(face, bitmap) {
    const picture = Object.assign(new THREE.Texture(bitmap), { needsUpdate: true, flipY: false });
    const uniforms = { picture: { value: picture }, solid: { value: face.solid / face.reach }, brightness: { value: 1 } };
    const material = new THREE.ShaderMaterial({ uniforms, vertexShader, fragmentShader, transparent: true, depthTest: false });
    const mesh = new THREE.Mesh(new THREE.PlaneGeometry(2 * face.reach, 2 * face.reach), material);
    mesh.rotation.set(-face.tilt * RADIANS, -face.direction * RADIANS, 0, "YXZ");
    mesh.translateZ(-1);
    mesh.renderOrder = MOST_PER_LEVEL * (face.level + 1) - face.number; // the horizon's ring lies on top
    this.#scene.add(mesh);
    this.#shown.set(face, mesh);
    this.draw();
  }

  remove(face) {
    this.#dispose(this.#shown.get(face));
    this.#shown.delete(face);
  }

  // What is shown stays, dimmed, behind the next spot's faces.
  leave() {
    if (!this.#shown.size) return;
    this.forgetLeft();
    this.#left = [...this.#shown.values()];
    this.#shown.clear();
    for (const mesh of this.#left) [mesh.renderOrder, mesh.material.uniforms.brightness.value] = [mesh.renderOrder - MOST_PER_LEVEL ** 2, LEFT_BEHIND];
    this.draw();
  }

  forgetLeft() {
    for (const mesh of this.#left.splice(0)) this.#dispose(mesh);
  }

  #dispose(mesh) {
    const picture = mesh.material.uniforms.picture.value;
    this.#scene.remove(mesh);
    for (const part of [picture, mesh.material, mesh.geometry]) part.dispose();
    picture.image.close();
  }

  fit(pixelRatio) {
    const { clientWidth, clientHeight } = this.renderer.domElement;
    this.renderer.setDrawingBufferSize(clientWidth, clientHeight, pixelRatio);
    this.draw();
  }

  draw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.renderer.render(this.#scene, this.camera);
    });
  }
}
