// The strokes, kept in step with the form's `sketch`, and the steps that Undo and Redo take.
import { form, update } from "../studio/form.js";

const KEPT = "skerry-drawing-steps";
const MOST_STEPS = 200;

function recalled(text) {
  try {
    const steps = JSON.parse(sessionStorage.getItem(KEPT));
    if (steps.now === text) return steps;
  } catch {
    // There are none, or this browser keeps nothing.
  }
  return { past: [], now: text, future: [] };
}

export class Drawing extends EventTarget {
  #sending = 0;
  #latest = 0;

  constructor(element) {
    super();
    this.packer = element.dataset.pack;
    this.state = JSON.parse(element.dataset.drawing);
    this.strokes = this.state?.strokes ?? [];
    this.steps = recalled(this.state?.text ?? "none");
    form.addEventListener("settled", ({ detail }) => {
      this.state = detail.board;
      if (this.state && !this.#sending) this.#follow(this.state);
      this.#announce();
    });
  }

  get hasLand() {
    return this.strokes.some(({ tool }) => tool === "land");
  }

  // The strokes show at once. The server then simplifies and packs them, and may refuse.
  async change(strokes) {
    const asked = ++this.#latest;
    this.strokes = strokes;
    this.#sending++;
    this.#announce("");
    const { text, notice, detail } = await this.#pack(strokes);
    this.#sending--;
    if (text) this.#record(text);
    if (asked !== this.#latest) return;
    // After a lost connection the strokes stay, and go with the next one.
    if (detail) this.strokes = this.state.strokes;
    this.#announce(detail ?? notice);
    if (text) await this.#send(text);
  }

  undo() {
    this.#step(this.steps.past, this.steps.future);
  }

  redo() {
    this.#step(this.steps.future, this.steps.past);
  }

  async #pack(strokes) {
    const body = new URLSearchParams({ csrfmiddlewaretoken: form.elements.csrfmiddlewaretoken.value, strokes: JSON.stringify(strokes) });
    try {
      return await (await fetch(this.packer, { method: "POST", body, headers: { Accept: "application/json" } })).json();
    } catch {
      return { notice: "The server is not answering. Your strokes are kept while this page is open." };
    }
  }

  #step(from, to) {
    if (!from.length || this.#sending) return;
    to.push(this.steps.now);
    this.steps.now = from.pop();
    this.#keep();
    this.#announce("");
    this.#send(this.steps.now);
  }

  #send(text) {
    form.elements.sketch.value = text;
    return update();
  }

  // A preset, Back or a pasted link changes the drawing too, and can be undone like a stroke.
  #follow({ text, strokes }) {
    this.#record(text);
    this.strokes = strokes;
  }

  #record(text) {
    const { past, now } = this.steps;
    if (text === now) return;
    this.steps = { past: [...past, now].slice(-MOST_STEPS), now: text, future: [] };
    this.#keep();
  }

  #keep() {
    try {
      sessionStorage.setItem(KEPT, JSON.stringify(this.steps));
    } catch {
      // The drawing itself is in the address.
    }
  }

  #announce(notice) {
    this.dispatchEvent(new CustomEvent("change", { detail: notice }));
  }
}
