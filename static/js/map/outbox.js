// Changes on their way to the server. They show at once, and outlast a lost connection or a reload.
// generator/explorer/map_changes.py says what a change can be.
import { form, send } from "../studio/form.js";
import { say } from "./parts.js";

const KEPT = "skerry-unsent";
const address = () => form.elements.basis.value;

export class Outbox extends EventTarget {
  waiting = [];

  constructor() {
    super();
    addEventListener("popstate", () => this.#keep([])); // Back overrules them
  }

  sendAgain() {
    let unsent = [];
    try {
      const [basis, ...changes] = JSON.parse(sessionStorage.getItem(KEPT));
      if (basis === address()) unsent = changes;
    } catch {
      // There are none, or this browser keeps nothing.
    }
    for (const change of unsent) this.send(change);
  }

  // Changes with one `spell`, such as the letters of a name, replace each other and are one step of Back.
  send(change, spell) {
    const letter = { change, spell };
    const done = (state) => {
      if (!state) say("refused", "The server refused that change. Reload the page, and try again.");
      this.waiting = this.waiting.filter((each) => each !== letter);
      this.dispatchEvent(new CustomEvent("answered", { detail: { change, isTaken: Boolean(state) && !state.errors.length } }));
      queueMicrotask(() => this.#keep(this.waiting));
    };
    say("refused", "");
    this.#keep([...this.waiting.filter((each) => !spell || each.spell !== spell), letter]);
    return send({ change: JSON.stringify(change) }, { name: spell, isOpen: Boolean(spell), done });
  }

  changesOf(kind) {
    return this.waiting.map(({ change }) => change).filter(({ of }) => of === kind);
  }

  #keep(waiting) {
    this.waiting = waiting;
    try {
      sessionStorage.setItem(KEPT, JSON.stringify([address(), ...waiting.map(({ change }) => change)]));
    } catch {
      // Then they last as long as the page.
    }
    this.dispatchEvent(new Event("change"));
  }
}
