// Sends a heightmap's files as soon as they are chosen or dropped, and shows how far they have got.
import { onDrop } from "./asking.js";

const form = document.querySelector("#upload");

function send(files) {
  const [progress, error] = [form.querySelector("progress"), form.querySelector("#upload-error")];
  const fail = (message) => {
    error.textContent = message;
    progress.hidden = true;
    form.elements.file.value = "";
  };
  if (!progress.hidden) return;
  if (files.reduce((bytes, file) => bytes + file.size, 0) > form.dataset.largest) return fail(form.dataset.tooLarge);
  const [request, body] = [new XMLHttpRequest(), new FormData(form)]; // fetch cannot tell its progress
  body.delete("file");
  for (const file of files) body.append("file", file);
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
  form.elements.file.addEventListener("change", ({ target }) => target.files[0] && send([...target.files]));
  onDrop((event, { files }) => {
    event.preventDefault();
    if (files.length) send([...files]);
  });
}
