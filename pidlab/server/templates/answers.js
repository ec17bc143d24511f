/* exported BrowserStore */
// Keeps the kernel's small files of answers in the browser, and tells it what other tabs do to them.
class BrowserStore {
  static EARLIER = "pidlab-answers"; // where an earlier release kept them, for one tab
  isRefused = false;
  #isSafe = true; // whether closing the tab would lose nothing
  #known = new Map(); // to the kernel

  constructor(course) {
    this.prefix = `pidlab-answers ${course} `;
    // What the browser refuses to keep for good, it may still keep for this tab.
    const waiting = this.#entries("sessionStorage");
    this.#write({ probe: "" });
    this.#write({ probe: null });
    if (!this.isRefused) this.#write(Object.fromEntries(waiting));
    this.#isSafe = !(this.isRefused && waiting.size);
    this.#guardTheExit();
  }

  // The first message to the kernel, which `send` then keeps up to date.
  connect(send) {
    this.send = send;
    for (const kind of ["storage", "focus"]) addEventListener(kind, () => this.#tell());
    const earlier = attempt(() => sessionStorage.getItem(BrowserStore.EARLIER));
    return { stored: this.#changes(), isRefused: this.isRefused, earlier };
  }

  hear(news) {
    if (news.hasEarlier && !this.isRefused) sessionStorage.removeItem(BrowserStore.EARLIER);
    if (!news.stored) return;
    const wasRefused = this.isRefused;
    this.#write(news.stored);
    if (this.isRefused !== wasRefused) this.#tell(true);
  }

  #tell(evenIfUnchanged = false) {
    const stored = this.#changes();
    if (evenIfUnchanged || Object.keys(stored).length)
      this.send({ stored, isRefused: this.isRefused, isNews: true });
  }

  #entries(place) {
    const own = attempt(() =>
      Object.entries(window[place]).filter(([key]) => key.startsWith(this.prefix)),
    );
    return new Map(own?.map(([key, text]) => [key.slice(this.prefix.length), text]));
  }

  #changes() {
    const now = new Map([...this.#entries("localStorage"), ...this.#entries("sessionStorage")]);
    const names = [...now.keys(), ...this.#known.keys()].filter(
      (x) => now.get(x) !== this.#known.get(x),
    );
    this.#known = now;
    return Object.fromEntries(names.map((name) => [name, now.get(name) ?? null]));
  }

  #write(changes) {
    const put = (place, name, text) =>
      attempt(() => {
        if (text === null) window[place].removeItem(this.prefix + name);
        else window[place].setItem(this.prefix + name, text);
        return true;
      });
    for (const [name, text] of Object.entries(changes)) {
      const isKept = put("localStorage", name, text);
      const isInTab = put("sessionStorage", name, isKept ? null : text);
      if (!isKept) [this.isRefused, this.#isSafe] = [true, false];
      if (text !== null && (isKept || isInTab)) this.#known.set(name, text);
      else this.#known.delete(name);
    }
  }

  #guardTheExit() {
    let isStayingInTheTab = false;
    addEventListener("pidlab-downloaded", () => {
      this.#isSafe = true;
    });
    addEventListener("click", ({ target }) => {
      const link = target.closest?.("a[href]:not([download], [href^='#'])");
      isStayingInTheTab =
        link?.origin === location.origin && this.#entries("sessionStorage").size > 0;
    });
    // First, and alone: Voila ends the kernel at this event, though the student may choose to stay.
    addEventListener(
      "beforeunload",
      (event) => {
        if (this.#isSafe || isStayingInTheTab || !event.isTrusted) return;
        event.preventDefault();
        event.stopImmediatePropagation();
        addEventListener("pagehide", () => dispatchEvent(new Event("beforeunload")), {
          once: true,
        });
      },
      true,
    );
  }
}

function attempt(action) {
  try {
    return action();
  } catch {
    return null; // storage is blocked, or full
  }
}
