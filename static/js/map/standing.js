// Setting the camera down, and showing what it then sees.
import { form, update } from "../studio/form.js";
import { Preview } from "../studio/preview.js";
import { toMetre } from "./lengths.js";
import { part } from "./parts.js";
import { aiming } from "./viewfinder.js";

export function standing(viewer, outbox) {
  const { sheet } = viewer;
  const outlook = new Preview(part("outlook"), { sharpens: false });
  const eye = part("eye-height");
  let height = null; // only one that was typed here: a camera that came from the air is set on the ground
  const stand = ({ at, direction }) => outbox.send({ of: "camera", at: toMetre(at), direction, eye_height: height });

  eye.addEventListener("change", () => {
    if (!eye.reportValidity()) return;
    [form.elements.eye_height.value, height] = [eye.value, eye.valueAsNumber || null];
    update();
  });

  return {
    refresh() {
      part("outlook").hidden = eye.parentElement.hidden = !viewer.land.camera;
      if (eye !== document.activeElement) eye.value = form.elements.eye_height.value;
      if (viewer.land.camera) outlook.show(form.dataset.link);
    },
    tap: (at) => sheet.isOnLand(at) && stand({ at, direction: viewer.land.camera?.direction }),
    drag: (start) => aiming(viewer, start, stand),
  };
}
