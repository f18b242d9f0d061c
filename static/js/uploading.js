// Sends a heightmap as soon as it is chosen or dropped, and shows how far it has got.
import { onDrop } from "./asking.js";

const form = document.querySelector("#upload");

function send(file) {
  const [progress, error] = [form.querySelector("progress"), form.querySelector("#upload-error")];
  const fail = (message) => {
    error.textContent = message;
    progress.hidden = true;
    form.elements.file.value = "";
  };
  if (!progress.hidden) return;
  if (file.size > form.dataset.largest) return fail(form.dataset.tooLarge);
  const [request, body] = [new XMLHttpRequest(), new FormData(form)]; // fetch cannot tell its progress
  body.set("file", file);
  error.textContent = "";
  progress.hidden = false;
  request.upload.onprogress = ({ loaded, total }) => (progress.value = loaded / total);
  request.onloadend = () => {
    const { address, detail } = request.response ?? {};
    fail(address ? "" : (detail ?? "The file could not be sent. Please try again."));
    if (address) location.assign(address);
  };
  request.open("POST", form.action);
  request.setRequestHeader("Accept", "application/json");
  request.responseType = "json";
  request.send(body);
}

if (form) {
  form.elements.file.addEventListener("change", ({ target }) => target.files[0] && send(target.files[0]));
  onDrop((event, { files: [file] }) => {
    event.preventDefault();
    if (file) send(file);
  });
}
