// Changes on their way to the server. They show at once, and outlast a lost connection or a reload.
// generator/explorer/map_changes.py says what a change can be.
import { form, go, send } from "../studio/form.js";
import { say } from "./parts.js";

const KEPT = "skerry-unsent";
const address = () => location.pathname + location.search;

function recalled() {
  try {
    return JSON.parse(sessionStorage.getItem(KEPT)) ?? {};
  } catch {
    return {};
  }
}

class Outbox extends EventTarget {
  waiting = [];

  constructor() {
    super();
    const { basis, changes = [] } = recalled();
    // An answer may have come after the reload began, and then the page has an earlier address.
    const isBehind = basis && basis !== address() && performance.getEntriesByType("navigation")[0]?.type === "reload";
    if (isBehind) go(() => basis);
    if (isBehind || basis === address()) for (const change of changes) this.send(change);
    this.#store();
    addEventListener("pageshow", () => this.#store());
    addEventListener("popstate", () => this.#keep([])); // Back overrules them
    form.addEventListener("settled", () => this.#store());
  }

  // Changes with one `spell`, such as the letters of a name, replace each other and are one step of Back.
  send(change, spell) {
    const letter = { change, spell };
    const done = (state) => {
      this.waiting = this.waiting.filter((each) => each !== letter);
      this.dispatchEvent(new CustomEvent("answered", { detail: { change, isTaken: Boolean(state) && !state.errors.length } }));
      if (state) return;
      say("refused", "The server refused that change. Reload the page, and try again.");
      this.#keep(this.waiting);
    };
    say("refused", "");
    this.#keep([...this.waiting.filter((each) => !spell || each.spell !== spell), letter]);
    return send({ change: JSON.stringify(change) }, { name: spell, isOpen: Boolean(spell), done });
  }

  changesOf(kind) {
    return this.waiting.map(({ change }) => change).filter(({ of }) => of === kind);
  }

  #store() {
    try {
      sessionStorage.setItem(KEPT, JSON.stringify({ basis: address(), changes: this.waiting.map(({ change }) => change) }));
    } catch {
      // Then they last as long as the page.
    }
  }

  #keep(waiting) {
    this.waiting = waiting;
    this.#store();
    this.dispatchEvent(new Event("change"));
  }
}

export const outbox = new Outbox();
