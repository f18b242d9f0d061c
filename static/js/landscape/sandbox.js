// Links out of an embed whose frame is sandboxed, as WordPress's are. Such a frame may neither send
// a form nor open a window.
import { onClick } from "../asking.js";

// WordPress gives its frames a secret, and follows a link when asked with it.
const secret = location.hash.match(/secret=(\w+)/)?.[1];

function leave(address) {
  if (open(address)) return;
  if (secret) parent.postMessage({ message: "link", value: address, secret }, "*");
  const box = document.querySelector("#way-out");
  box.hidden = false;
  box.querySelector("input").value = address;
  box.querySelector("input").select();
}

if (origin === "null") {
  onClick(".embedded h1 a", (link) => leave(link.href));
  onClick("#reframe .primary", ({ form }) => leave(`${form.action}?${new URLSearchParams(new FormData(form))}`));
  onClick("#way-out button", (button) => (button.closest("#way-out").hidden = true));
}
