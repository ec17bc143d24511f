/* global path, shareOf, svg */
/* exported Strip */
// The run's samples, and the part of its curves that is newer than the last redraw of the charts.
class Strip {
  constructor() {
    this.rows = [];
    this.layers = new WeakMap();
  }

  take(first, bytes, more) {
    const values = new Float32Array(
      bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.byteLength),
    );
    if (first > this.rows.length) return;
    const names = ["t", "r", "y", "u", "load", ...more];
    for (let i = 0; i < values.length; i += names.length)
      this.rows[first + i / names.length] = Object.fromEntries(
        names.map((name, j) => [name, values[i + j]]),
      );
  }

  get end() {
    return this.rows.at(-1)?.t ?? 0;
  }

  countUpTo(time) {
    let [low, high] = [0, this.rows.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.rows[middle].t <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  at(time) {
    return this.rows[this.countUpTo(time) - 1];
  }

  draw(figures, state, time) {
    const rows = this.rows.slice(Math.max(state.drawn - 1, 0), this.countUpTo(time));
    ["y", "u"].forEach((signal, index) => {
      const area = figures[index]?.querySelector(".plotarea_background");
      if (!area) return;
      if (!this.layers.has(area)) {
        const parts = ["shade", signal, `${signal} pidlab-pen`].map((name) =>
          svg("path", { class: `pidlab-live-${name}` }),
        );
        const layer = svg("svg", { class: "pidlab-live" }); // it clips what leaves the axes
        layer.append(...parts);
        area.parentElement.append(layer);
        this.layers.set(area, [layer, ...parts]);
      }
      const [layer, shade, curve, pen] = this.layers.get(area);
      const [width, height] = ["width", "height"].map(
        (name) => (layer.setAttribute(name, area.getAttribute(name)), +area.getAttribute(name)),
      );
      const [across, up] = state.axes[index].map(([low, high]) => ({ low, high }));
      const trace = (name) =>
        rows.map((row) => [width * shareOf(across, row.t), height * (1 - shareOf(up, row[name]))]);
      const places = trace(signal);
      curve.setAttribute("d", path(places));
      pen.setAttribute("d", state.isRunning && places.length ? `${path(places.slice(-1))}h0` : "");
      if (state.shades && signal === "y")
        shade.setAttribute("d", path([...places, ...trace("r").reverse()]));
    });
  }
}
