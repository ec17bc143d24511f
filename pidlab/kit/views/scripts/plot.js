/* exported Plot, path, valueAt */
// One bqplot figure, with a layer over its plotting area. Places are pixels in that area.
const svg = (tag, attributes = {}, text = "") => {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
};
const path = (places) =>
  places
    .map(([x, y], i) =>
      isFinite(y)
        ? `${isFinite(places[i - 1]?.[1]) ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`
        : "",
    )
    .join("");
const shareOf = (axis, value) =>
  axis.log
    ? Math.log(value / axis.low) / Math.log(axis.high / axis.low)
    : (value - axis.low) / (axis.high - axis.low);
const valueAt = (axis, share) =>
  axis.log ? axis.low * (axis.high / axis.low) ** share : axis.low + share * (axis.high - axis.low);

class Plot {
  constructor(figure, area, resized, ending) {
    Object.assign(this, { figure, area, curves: [], nameSpots: new Map() });
    this.layer = figure.appendChild(svg("svg", { class: "pidlab-layer", "aria-hidden": true }));
    [this.grid, this.shapes, this.words, this.halo, this.cursor] = [0, 1, 2, 3, 4].map(() =>
      this.layer.appendChild(svg("g")),
    );
    this.shapes.classList.add("pidlab-clipped");
    const measure = () => {
      this.size = null;
      resized();
    };
    const observers = [new MutationObserver(measure), new ResizeObserver(measure)];
    observers[0].observe(area, { attributeFilter: ["width", "height"] });
    observers[1].observe(figure);
    // The figure may outlive this overlay, which is made anew whenever the columns change.
    ending.addEventListener("abort", () => {
      this.layer.remove();
      figure.style.removeProperty("--pidlab-figure-height");
      for (const observer of observers) observer.disconnect();
    });
  }

  // False while the figure is not laid out, as in a folded section.
  measure() {
    if (!this.size) {
      const [outer, inner] = [this.figure, this.area].map((element) =>
        element.getBoundingClientRect(),
      );
      if (!inner.width || !inner.height) return false;
      const zoom = outer.width / this.figure.offsetWidth || 1;
      const [left, top, width, height] = [
        inner.left - outer.left,
        inner.top - outer.top,
        inner.width,
        inner.height,
      ].map((x) => x / zoom);
      this.figure.style.setProperty("--pidlab-figure-height", `${outer.height / zoom}px`);
      Object.assign(this.layer.style, {
        left: `${left}px`,
        top: `${top}px`,
        width: `${width}px`,
        height: `${height}px`,
      });
      this.shapes.style.clipPath =
        this.halo.style.clipPath = `path("M0 0H${width}V${height}H0Z") view-box`;
      this.size = {
        width,
        height,
        left,
        top,
        font: parseFloat(getComputedStyle(this.layer).fontSize),
      };
    }
    return true;
  }

  pixels([across, up]) {
    return [across * this.size.width, (1 - up) * this.size.height];
  }
  place(x, y) {
    return this.pixels([shareOf(this.chart.x, x), shareOf(this.chart.y, y)]);
  }
  holds([x, y], margin = 0) {
    return (
      x >= -margin &&
      x <= this.size.width + margin &&
      y >= -margin &&
      y <= this.size.height + margin
    );
  }
  trace({ x, y }) {
    const { width, height } = this.size,
      { x: across, y: up } = this.chart,
      places = [];
    for (let i = 0; i < x.length; i++)
      places.push([width * shareOf(across, x[i]), height * (1 - shareOf(up, y[i]))]);
    return places;
  }
}
