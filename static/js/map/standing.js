// Setting the camera down, and showing what it then sees.
import { form } from "../studio/form.js";
import { Preview } from "../studio/preview.js";
import { toMetre } from "./lengths.js";
import { part } from "./parts.js";
import { aiming } from "./viewfinder.js";

export function standing(viewer, outbox) {
  const { sheet } = viewer;
  const outlook = new Preview(part("outlook"), { sharpens: false });
  const stand = ({ at, direction }) => outbox.send({ of: "camera", at: toMetre(at), direction });

  return {
    refresh() {
      part("outlook").hidden = !viewer.land.camera;
      if (viewer.land.camera) outlook.show(form.dataset.link);
    },
    tap: (at) => sheet.isOnLand(at) && stand({ at, direction: viewer.land.camera?.direction }),
    drag: (start) => aiming(viewer, start, stand),
  };
}
