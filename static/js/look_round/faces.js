// Fetching a spot's faces: first the rough ones all round, and then sharper ones of what is in view.
// One is asked for at a time, so what is turned or stepped away from costs the server nothing.
import * as THREE from "../../vendor/three-0.187.0/three.js";
import { fileOf, pause } from "../asking.js";
import { RADIANS } from "./gaze.js";

const SOFT = 1.6; // a level is good enough until each of its pixels covers so many of the screen's
const MOST_KEPT = 64;
const PROBES = [0, -0.25, 0.25, -0.5, 0.5, -0.75, 0.75, -0.97, 0.97]; // across the view
const RAYS = PROBES.flatMap((x) => PROBES.map((y) => [x, y])).sort((one, other) => Math.hypot(...one) - Math.hypot(...other));
const [FIRST_WAIT_S, LONGEST_WAIT_S] = [0.5, 8];
const UNANSWERED = "The server is busy, or not answering. The view is being asked for again.";
const REFUSED = "This view cannot be drawn. Reload the page to see why.";

export const pixelRatio = () => Math.min(devicePixelRatio, 1.5);

// It fires "first" when a spot's first face has come, and "change" as it goes on.
export class Faces extends EventTarget {
  problem = "";
  isWorking = false;
  #link = null;
  #sharpening = null;
  #wake = () => {};

  constructor(levels, sphere, gaze) {
    super();
    Object.assign(this, { sphere, gaze });
    this.levels = levels.map(({ faces, ...shape }, level) => faces.map(([direction, tilt], number) => {
      const middle = new THREE.Vector3().setFromSphericalCoords(1, (90 + tilt) * RADIANS, (180 - direction) * RADIANS);
      return { ...shape, level, number, direction, tilt, middle };
    }));
    gaze.addEventListener("change", () => this.#link && this.#work());
    document.addEventListener("visibilitychange", () => this.#link && this.#work());
  }

  show(link) {
    if (link === this.#link) return this.sphere.faces.length && this.dispatchEvent(new Event("first"));
    this.#link = link;
    this.sphere.leave();
    // A rough face is waited for, or quick steps would pile their requests up on the server.
    this.#sharpening?.abort();
    this.#wake();
    this.#work();
  }

  // From the middle of the view outwards.
  #inView(faces) {
    const nearest = (ray) => faces.reduce((best, face) => (face.middle.dot(ray) > best.middle.dot(ray) ? face : best));
    return [...new Set(RAYS.map(([x, y]) => nearest(new THREE.Vector3(x, y, 0).unproject(this.gaze.camera))))];
  }

  #wanted() {
    const [rough, ...sharper] = this.levels;
    const useful = sharper.filter((_, below) => !document.hidden && SOFT * this.levels[below][0].focal < pixelRatio() * this.gaze.focal);
    return [...this.#inView(rough), ...rough, ...useful.flatMap((faces) => this.#inView(faces))];
  }

  async #fetch(face, link) {
    this.#sharpening = face.level ? new AbortController() : null;
    const answer = await fetch(fileOf(link, `look-round/${face.level}-${face.number}.webp`), { signal: this.#sharpening?.signal });
    if (!answer.ok) return answer.status;
    const bitmap = await createImageBitmap(await answer.blob());
    if (link !== this.#link) return bitmap.close();
    const { sphere } = this;
    sphere.add(face, bitmap);
    if (sphere.faces.length === 1) this.dispatchEvent(new Event("first"));
    if (this.levels[0].every(sphere.has)) sphere.forgetLeft();
    const wanted = this.#wanted();
    if (sphere.faces.length > MOST_KEPT) sphere.faces.filter((each) => !wanted.includes(each)).slice(0, 1).forEach((each) => sphere.remove(each));
    return answer.status;
  }

  #tell(news) {
    Object.assign(this, news);
    this.dispatchEvent(new Event("change"));
  }

  async #work() {
    if (this.isWorking) return;
    for (let face, wait = FIRST_WAIT_S; (face = this.#wanted().find((each) => !this.sphere.has(each))); ) {
      const link = this.#link;
      this.#tell({ isWorking: true });
      const status = await this.#fetch(face, link).catch(() => 0);
      if (status === 200 || link !== this.#link) {
        [wait, this.problem] = [FIRST_WAIT_S, ""];
        continue;
      }
      if (status >= 400 && status < 500 && status !== 429) return this.#tell({ isWorking: false, problem: REFUSED });
      this.#tell({ problem: face.level ? "" : UNANSWERED }); // a view that is only late to sharpen needs no notice
      await Promise.race([pause(wait), new Promise((wake) => (this.#wake = wake))]);
      wait = Math.min(1.5 * wait, LONGEST_WAIT_S);
    }
    this.#tell({ isWorking: false });
  }
}
