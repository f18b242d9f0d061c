// The picture at full size, opened at the place that was clicked and moved about by dragging.
import { onClick } from "../asking.js";
import { Overlay } from "./overlay.js";

const A_CLICK_PX = 4;
const dialog = document.querySelector("#zoom");
const pane = dialog?.querySelector(".pane");
const overlay = new Overlay("zoom", () => dialog.close());
dialog?.addEventListener("close", () => overlay.close());

function shareAt(event, picture) {
  const box = picture.getBoundingClientRect();
  if (event.target !== picture || !event.detail) return [0.5, 0.5];
  return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
}

onClick("[data-zoom]", (link, event) => {
  const small = document.querySelector("#picture");
  const large = pane.querySelector("img");
  const [across, down] = shareAt(event, small);
  large.style.backgroundImage = `url("${small.currentSrc}")`; // shows until the large one has come
  large.src = link.href;
  dialog.showModal();
  overlay.opened();
  pane.scrollTo(across * pane.scrollWidth - pane.clientWidth / 2, down * pane.scrollHeight - pane.clientHeight / 2);
});

// Fingers scroll it without help.
pane?.addEventListener("pointerdown", (start) => {
  if (start.pointerType !== "mouse" || start.button) return;
  const { scrollLeft, scrollTop } = pane;
  let farthest = 0;
  pane.setPointerCapture(start.pointerId);
  pane.onpointermove = ({ clientX, clientY }) => {
    const [across, down] = [start.clientX - clientX, start.clientY - clientY];
    farthest = Math.max(farthest, Math.hypot(across, down));
    pane.scrollTo(scrollLeft + across, scrollTop + down);
  };
  pane.onlostpointercapture = () => {
    pane.onpointermove = pane.onlostpointercapture = null;
    if (farthest < A_CLICK_PX) dialog.close();
  };
});
