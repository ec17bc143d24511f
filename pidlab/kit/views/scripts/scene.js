/* global svg */
/* exported Scene */
// A drawing that follows the signals. Its own CSS does the moving, from the variables set here.
const PIPE_PIECES = 48;

class Scene {
  constructor(markup) {
    this.element = Object.assign(document.createElement("div"), {
      className: "pidlab-scene",
      innerHTML: markup,
    });
    this.drawing = this.element.querySelector("svg");
    this.readings = [...this.element.querySelectorAll("[data-reads]")];
    this.pipes = [];
  }

  // A pipe is laid for each dead time, and is cut into pieces that each show what entered it earlier.
  lay(delay) {
    if (delay === this.delay) return;
    this.delay = delay;
    const options = [...this.element.querySelectorAll("[data-delay]")];
    const [nearest] = options.toSorted(
      (a, b) => Math.abs(a.dataset.delay - delay) - Math.abs(b.dataset.delay - delay),
    );
    for (const option of options) option.style.display = option === nearest ? "" : "none";
    for (const piece of this.pipes) piece.remove();
    const pipe = nearest?.querySelector("[data-pipe]");
    this.pipes = Array.from({ length: pipe ? PIPE_PIECES : 0 }, (_, i) => {
      const piece = svg("path", {
        d: pipe.getAttribute("d"),
        class: pipe.dataset.pipe,
        pathLength: PIPE_PIECES,
        "stroke-dasharray": `0 ${i} 1.1 ${PIPE_PIECES}`,
      });
      pipe.before(piece);
      return piece;
    });
  }

  // `at` gives the signals at any earlier time.
  show(time, now, at, rest, isStill) {
    const set = (element, name, value) =>
      element.style.setProperty(`--${name}`, value.toPrecision(7));
    for (const [name, value] of Object.entries({
      ...now,
      t: isStill ? 0 : time,
      error: now.r - now.y || 0,
    }))
      if (isFinite(value)) set(this.drawing, name, value);
    this.pipes.forEach((piece, i) => {
      const { u, load } = i ? at(time - (this.delay * i) / PIPE_PIECES) : now;
      set(piece, "entered", u + load - rest);
    });
    for (const reading of this.readings)
      reading.textContent = (
        reading.dataset.reads === "t" ? time : (now[reading.dataset.reads] ?? 0)
      )
        .toFixed(reading.dataset.digits ?? 0)
        .replace(/^-(?=[0.]*$)/, "");
  }

  // The part marked data-dial turns through so many degrees. `turned` gets a share of them.
  onTurn(turned) {
    const dial = this.element.querySelector("[data-dial]");
    const follow = ({ clientX, clientY }) => {
      const { x, y, width, height } = dial.getBoundingClientRect();
      const angle = (Math.atan2(clientX - x - width / 2, y + height / 2 - clientY) * 180) / Math.PI;
      if (Math.abs(angle) < 160) turned(Math.min(Math.max(0.5 + angle / dial.dataset.dial, 0), 1));
    };
    dial?.addEventListener("pointerdown", (event) => {
      dial.setPointerCapture(event.pointerId);
      follow(event);
    });
    dial?.addEventListener("mousedown", (event) => event.preventDefault()); // or the slider loses the keys
    dial?.addEventListener(
      "pointermove",
      (event) => dial.hasPointerCapture(event.pointerId) && follow(event),
    );
    dial?.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false }); // or the page scrolls
  }
}
