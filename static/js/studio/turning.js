// Dragging on the preview turns the camera. One that is aimed goes round what it looks at.
import { fetchPatiently, fileOf } from "../asking.js";
import { rounded, within } from "../camera.js";
import { boxOf, form, preview, update } from "./form.js";
import { put } from "./sliders.js";

const { frame } = preview;
const TURN_ACROSS = 150; // degrees, for a drag across the whole preview
const CLIMB_ACROSS = 100;
const SLACK_PX = 4;
const CLIMB_SLACK_PX = 24; // a sideways drag is never quite level, and should leave the height to "auto"
const FRAME_MM = 36;
const STEEPEST = 85;
const RADIANS = Math.PI / 180;

// Only the server knows what "auto" comes to.
const fetchOutlook = async (link) => (await fetchPatiently(fileOf(link, "camera.json"))).json();

// The scene's camera goes over the point that it looks at. A plot has only a tilt.
function climbed({ tilt, altitude, distance }, degrees) {
  const steeper = within(tilt + degrees, [Math.min(tilt, 0), Math.max(tilt, STEEPEST)]);
  if (boxOf("altitude").hidden || tilt > STEEPEST) return { tilt: steeper };
  const reach = distance / Math.cos(tilt * RADIANS);
  const rise = reach * (Math.sin(steeper * RADIANS) - Math.sin(tilt * RADIANS));
  return { tilt: steeper, altitude: altitude + 1000 * rise, distance: reach * Math.cos(steeper * RADIANS) };
}

frame.addEventListener("pointerdown", (start) => {
  if (boxOf("direction").hidden || start.button || !start.isPrimary) return;
  const outlook = fetchOutlook(form.dataset.link).catch(() => null);
  let [across, down, isDragging, isClimbing] = [0, 0, false, false];

  async function follow(passing) {
    const { camera, ranges, is_aimed: isAimed } = (await outlook) ?? {};
    if (!camera) return preview.say("The camera could not be moved. Please try again.");
    // From a standpoint the camera turns on the spot, and the view follows the pointer.
    const perPixel = -FRAME_MM / camera.lens / RADIANS / frame.clientWidth;
    const settings = !isAimed
      ? { direction: camera.direction + perPixel * across, ...(isClimbing && { tilt: camera.tilt + perPixel * down }) }
      : {
          direction: camera.direction + (TURN_ACROSS * across) / frame.clientWidth,
          ...(isClimbing && climbed(camera, (CLIMB_ACROSS * down) / frame.clientWidth)),
        };
    for (const [name, value] of Object.entries(rounded(settings, ranges))) form.elements[name].value = value;
    update({ name: `turn ${start.timeStamp}`, passing });
  }

  frame.setPointerCapture(start.pointerId);
  frame.onpointermove = ({ clientX, clientY }) => {
    [across, down] = [clientX - start.clientX, clientY - start.clientY];
    // A finger that moves up or down is scrolling the page.
    isClimbing ||= start.pointerType !== "touch" && Math.abs(down) > CLIMB_SLACK_PX;
    isDragging ||= isClimbing || Math.abs(across) > Math.max(SLACK_PX, Math.abs(down));
    if (isDragging) follow(true);
  };
  frame.onlostpointercapture = () => {
    frame.onpointermove = frame.onlostpointercapture = null;
    if (!isDragging) return;
    frame.classList.add("turned");
    follow(false);
  };
});

// While the camera's sliders are in sight, those on "auto" stand where the camera is.
const cameraGroup = boxOf("direction").closest("details");

async function showAutomatic() {
  if (!cameraGroup.open || cameraGroup.hidden) return;
  const link = form.dataset.link;
  const { camera, standpoint } = await fetchOutlook(link).catch(() => ({}));
  if (link !== form.dataset.link) return;
  for (const [name, value] of Object.entries({ ...camera, ...standpoint?.settings })) {
    if (form.elements[name].value === "auto") put(boxOf(name).querySelector("[type=range]"), value);
  }
}

cameraGroup.addEventListener("toggle", showAutomatic);
form.addEventListener("settled", showAutomatic);
