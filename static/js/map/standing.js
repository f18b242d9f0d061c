// Setting the camera down, and showing what it then sees.
import { form } from "../studio/form.js";
import { Preview } from "../studio/preview.js";
import { between, toMetre } from "./lengths.js";
import { part } from "./parts.js";

export function standing(viewer, outbox) {
  const { sheet, viewfinder } = viewer;
  const outlook = new Preview(part("outlook"), { sharpens: false });
  const stand = ({ at, direction }) => outbox.send({ of: "camera", at: toMetre(at), direction });

  return {
    refresh() {
      part("outlook").hidden = !viewer.land.camera;
      if (viewer.land.camera) outlook.show(form.dataset.link);
    },
    tap: (at) => sheet.isOnLand(at) && stand({ at, direction: viewer.land.camera?.direction }),
    drag(start) {
      const camera = { at: start, direction: null };
      return sheet.isOnLand(start) && {
        move(at) {
          const [east, south] = between(start, at);
          camera.direction = Math.round((Math.atan2(east, -south) * 180) / Math.PI + 360) % 360;
          viewfinder.draw({ ...viewer.land, camera });
        },
        end: () => stand(camera),
        cancel: () => viewer.refresh(),
      };
    },
  };
}
