// Setting the camera down, and showing what it then sees.
import { fetchPatiently, fileOf } from "../asking.js";
import { form, update } from "../studio/form.js";
import { Preview } from "../studio/preview.js";
import { toMetre } from "./lengths.js";
import { part } from "./parts.js";
import { aiming } from "./viewfinder.js";

export function standing(viewer, outbox) {
  const { sheet } = viewer;
  const outlook = new Preview(part("outlook"), { sharpens: false });
  const eye = part("eye-height");
  let automatic = null;
  let isAiming = false;
  let height = null; // only one that was typed here: a camera that came from the air is set on the ground
  const stand = ({ at, direction }) => outbox.send({ of: "camera", at: toMetre(at), direction, eye_height: height });

  eye.addEventListener("change", () => {
    if (!eye.reportValidity()) return;
    [form.elements.eye_height.value, height] = [eye.value, eye.valueAsNumber || null];
    update();
  });

  // Only the server knows where an automatic camera is.
  async function showAutomatic(link) {
    if (automatic?.link !== link) automatic = { link, found: fetchPatiently(fileOf(link, "camera.json")).then((answer) => answer.json()) };
    const { settings } = (await automatic.found.catch(() => null))?.standpoint ?? {};
    if (!settings || link !== form.dataset.link || viewer.mode !== "camera" || isAiming) return;
    viewer.viewfinder.draw({ ...viewer.land, camera: { at: [settings.stand_east, settings.stand_south], direction: settings.direction } });
  }

  return {
    refresh() {
      const isScene = form.elements.view.value === "scene";
      isAiming = false;
      if (isScene && !viewer.land.camera) showAutomatic(form.dataset.link);
      [part("outlook").hidden, eye.parentElement.hidden] = [!isScene, !viewer.land.camera];
      if (eye !== document.activeElement) eye.value = form.elements.eye_height.value;
      if (isScene) outlook.show(form.dataset.link);
    },
    tap: (at) => sheet.isOnLand(at) && stand({ at, direction: viewer.land.camera?.direction }),
    drag: (start) => (isAiming = aiming(viewer, start, stand)),
  };
}
