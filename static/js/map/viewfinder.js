// Where the picture is taken: the close-up's window, and the camera.
import { between, shifted } from "./lengths.js";

const [CONE_PX, HALF_VIEW_DEG] = [70, 28];

export const cornersOf = ({ corner, width }) => [[0, 0], [width, 0], [width, width], [0, width]].map((by) => shifted(corner, by));

// A drag from where a camera is to stand, towards what it is to face.
export function aiming(viewer, start, stand) {
  const camera = { at: start, direction: null };
  return viewer.sheet.isOnLand(start) && {
    move(at) {
      const [east, south] = between(start, at);
      camera.direction = Math.round((Math.atan2(east, -south) * 180) / Math.PI + 360) % 360;
      viewer.viewfinder.draw({ ...viewer.land, camera });
    },
    end: () => stand(camera),
    cancel: () => viewer.refresh(),
  };
}

export class Viewfinder {
  constructor(sheet) {
    Object.assign(this, { sheet, layer: sheet.layer() });
  }

  draw({ window: framed, camera }) {
    const { sheet, layer } = this;
    const [width, depth] = sheet.size;
    layer.clearLayers();
    if (framed) {
      layer.addLayer(sheet.area([[[0, 0], [width, 0], [width, depth], [0, depth]], cornersOf(framed)], "outside"));
      for (const className of ["casing", "window"]) layer.addLayer(sheet.area([cornersOf(framed)], `${className} outline`));
    }
    if (!camera) return;
    const towards = (degrees) => shifted(camera.at, [Math.sin, (angle) => -Math.cos(angle)].map((part) => CONE_PX * sheet.pixelKm * part((degrees * Math.PI) / 180)));
    if (camera.direction !== null) layer.addLayer(sheet.area([[camera.at, ...[-1, -0.5, 0, 0.5, 1].map((share) => towards(camera.direction + share * HALF_VIEW_DEG))]], "cone"));
    layer.addLayer(sheet.dot(camera.at, "standpoint", 7));
  }
}
