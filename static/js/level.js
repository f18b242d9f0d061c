const form = document.querySelector("#level");
form.addEventListener("change", () => form.requestSubmit());
