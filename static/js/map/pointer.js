// Gives taps, drags and keys to the tool in hand. What it does not take moves the map, as two fingers,
// the middle button and the space bar always do.
//
// A tool may have `tap(at, target)`, `hover(at)`, `key(event)` and `drag(at, target)`. The last gives
// { move(at), end(), cancel() } if it takes the drag, and must do nothing until that first moves.

const SLACK_PX = { mouse: 4, pen: 6, touch: 9 };

export function watchPointer(sheet, inHand) {
  const { element, map } = sheet;
  let held = null;
  let hasPen = false; // then a finger is a palm, or else it moves the map
  let isSpaceDown = false;

  function release() {
    held = null;
    map.dragging.enable();
  }

  function cancel() {
    held?.drag?.cancel?.();
    release();
  }

  element.addEventListener("pointerdown", (event) => {
    const { pointerType: type, pointerId: id } = event;
    if (type === "touch" && held?.type === "pen") return;
    hasPen ||= type === "pen";
    cancel();
    if (!event.isPrimary || event.button || isSpaceDown || (hasPen && type === "touch")) return;
    const at = sheet.under(event);
    held = { id, type, at, start: event, target: event.target, drag: inHand().drag?.(at, event.target) };
    if (held.drag) map.dragging.disable();
  }, { capture: true });

  document.addEventListener("pointermove", (event) => {
    if (!held && event.pointerType !== "touch" && !event.buttons && element.contains(event.target)) inHand().hover?.(sheet.under(event));
    if (event.pointerId !== held?.id) return;
    held.hasMoved ||= Math.hypot(event.clientX - held.start.clientX, event.clientY - held.start.clientY) > SLACK_PX[held.type];
    if (held.hasMoved) held.drag?.move(sheet.under(event));
  });

  document.addEventListener("pointerup", (event) => {
    if (event.pointerId !== held?.id) return;
    const { hasMoved, drag, at, target } = held;
    release();
    if (hasMoved) drag?.end();
    else inHand().tap?.(at, target);
  });

  document.addEventListener("pointercancel", (event) => event.pointerId === held?.id && cancel());
  element.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && !held && inHand().hover?.(null));
  // Or the mouse events that follow a tap would take the focus from a field that the tap gave it to.
  element.addEventListener("touchend", (event) => event.cancelable && inHand().tap && event.preventDefault());

  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === " ") isSpaceDown = true;
    else if (event.key === "Escape" && held) cancel();
    else if (inHand().key?.(event)) event.stopPropagation();
    else if (event.key === "Enter") inHand().tap?.(sheet.middle, element);
    else return;
    event.preventDefault();
  });
  for (const type of ["keyup", "blur"]) element.addEventListener(type, () => (isSpaceDown = false));
}

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const NUDGE_PX = 6;

// How far an arrow key moves what is chosen, in km.
export const nudgeBy = (event, sheet) => ARROWS[event.key]?.map((way) => way * Math.max(NUDGE_PX * sheet.pixelKm, 0.001));

export const isDelete = ({ key }) => key === "Delete" || key === "Backspace";
