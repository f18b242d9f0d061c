// Something that covers the page, and that the browser's Back closes.

// A frame shares its history with the page around it, whose Back is not ours to change.
const isFramed = window !== top;

export class Overlay {
  #isOpen = false;

  constructor(name, hide) {
    Object.assign(this, { name, hide });
    addEventListener("popstate", () => history.state?.overlay !== name && this.#shut());
  }

  opened() {
    this.#isOpen = true;
    if (!isFramed && history.state?.overlay !== this.name) history.pushState({ overlay: this.name }, "");
  }

  close() {
    const hasEntry = this.#isOpen && history.state?.overlay === this.name;
    this.#shut();
    if (hasEntry) history.back();
  }

  #shut() {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.hide();
  }
}
