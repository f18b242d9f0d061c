// One pointer draws or drags, and two fingers move and zoom the map.

const WHEEL_ZOOM = 0.003; // for each pixel scrolled
const MIDDLE_BUTTON = 1;

// `begin(event)` gives what one pointer is to do: { move, end, cancel }, or nothing to move the map.
export function watchGestures(sheet, begin) {
  const { frame } = sheet;
  const pointers = new Map();
  let action = null;
  let hasPen = false;

  function middle() {
    const [a, b = a] = pointers.values();
    const span = Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
    return { clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2, span };
  }

  function movingTheMap() {
    const [start, zoom] = [middle(), sheet.zoom];
    const place = sheet.placeOf(start);
    return { move: () => sheet.hold(place, middle(), (zoom * middle().span) / start.span) };
  }

  frame.addEventListener("pointerdown", (event) => {
    if (event.target.closest("button") || event.button > MIDDLE_BUTTON) return;
    // With a pen in the hand, a touch is a palm, or else it moves the map.
    const isPen = event.pointerType === "pen";
    const isPalm = event.pointerType === "touch" && [...pointers.values()].some((each) => each.pointerType === "pen");
    if (isPalm) return;
    hasPen ||= isPen;
    if (isPen) pointers.clear();
    action?.cancel?.();
    pointers.set(event.pointerId, event);
    const mayDraw = pointers.size === 1 && !event.button && !(hasPen && event.pointerType === "touch");
    action = (mayDraw && begin(event)) || movingTheMap();
    frame.setPointerCapture(event.pointerId);
  });

  frame.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    pointers.set(event.pointerId, event);
    action.move(event);
  });

  for (const [type, ending] of [["pointerup", "end"], ["pointercancel", "cancel"]]) {
    frame.addEventListener(type, (event) => {
      if (!pointers.delete(event.pointerId)) return;
      action[ending]?.();
      action = pointers.size ? movingTheMap() : null;
    });
  }

  frame.addEventListener("wheel", (event) => {
    if (sheet.zoom === 1 && event.deltaY > 0 && !event.ctrlKey) return; // the page may scroll
    event.preventDefault();
    sheet.zoomBy(Math.exp(-WHEEL_ZOOM * event.deltaY * (event.deltaMode ? 30 : 1)), event);
  }, { passive: false });
}
