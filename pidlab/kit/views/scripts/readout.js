/* global svg, valueAt */
/* exported Readout */
// The values under the pointer or the keyboard's cursor. Charts with one x axis share the cursor.
const figureOf = (value) =>
  isFinite(value) ? String(+value.toPrecision(3)).replace("-", "−") : "–";
const shortName = (axis) => axis.label.replace(/^← \w+\s+|\s+\w+ →$|:.*$|\s*\(.*\)$/g, "");
const isFunction = (curve) => curve.isLine && curve.x.every((x, i) => !i || x >= curve.x[i - 1]);

function heightAt(curve, x) {
  const i = curve.x.findIndex((each) => each >= x);
  if (i <= 0) return i === 0 && x > curve.x[0] - 1e-6 * Math.abs(x) ? curve.y[0] : NaN;
  return (
    curve.y[i - 1] +
    ((curve.y[i] - curve.y[i - 1]) * (x - curve.x[i - 1])) / (curve.x[i] - curve.x[i - 1])
  );
}

class Readout {
  constructor(plots) {
    this.plots = plots; // a function that gives those on show
    this.box = Object.assign(document.createElement("div"), { className: "pidlab-readout" });
  }

  attach(plot, ending) {
    const { figure } = plot,
      on = (kind, act) => figure.addEventListener(kind, act, { signal: ending });
    Object.assign(figure, { tabIndex: 0, role: "group" });
    const pointed = (event) => {
      const area = plot.area.getBoundingClientRect();
      const at = [event.clientX - area.left, event.clientY - area.top];
      const isDragging =
        event.buttons && event.pointerType === "mouse" && event.type === "pointermove";
      this.box.ariaLive = "off";
      if (plot.size && plot.holds(at, 4) && !isDragging) this.show(plot, at);
      else this.hide();
    };
    // Not the browser's own click, which a dot swallows if the hand moves at all.
    let press = null;
    const isStill = (event) =>
      press &&
      Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) <
        (event.pointerType === "mouse" ? 6 : 12);
    on("pointerdown", (event) => {
      press = event.button ? null : event;
      pointed(event);
    });
    on("pointermove", (event) => {
      if (isStill(event)) return;
      press = null;
      pointed(event);
    });
    on("pointerup", (event) => {
      if (isStill(event)) this.act(plot);
      press = null;
    });
    on("pointercancel", () => {
      press = null;
    });
    on("pointerleave", (event) => event.pointerType === "mouse" && this.hide());
    on("blur", () => this.last?.plot === plot && this.hide());
    on("keydown", (event) => this.pressed(plot, event));
  }

  pressed(plot, event) {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const rise = { ArrowDown: -1, ArrowUp: 1 }[event.key];
    if (rise && plot.size && (plot.chart.isAsking || plot.chart.takesClicks)) {
      const { width, height } = plot.size;
      const [x, y] = this.last?.plot === plot ? this.last.at : [width / 2, height / 2];
      const step = (height * rise) / (event.shiftKey ? 10 : 100);
      this.show(plot, [x, Math.min(Math.max(y - step, 0), height)]);
    } else if (way && plot.size) {
      const spots = plot.chart.spots
        .map((spot) => plot.pixels(spot.at))
        .filter((at) => plot.holds(at, 4));
      const [x, y] =
        this.last?.plot === plot ? this.last.at : [plot.size.width / 2, plot.size.height / 2];
      const step = (plot.size.width * way) / (event.shiftKey ? 20 : 200);
      this.turn = ((this.turn ?? -1) + way + spots.length) % spots.length || 0;
      this.box.ariaLive = "polite";
      this.show(plot, spots[this.turn] ?? [Math.min(Math.max(x + step, 0), plot.size.width), y]);
    } else if (event.key === "Enter") {
      this.act(plot);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  act(plot) {
    if (this.last?.plot !== plot) return;
    const [x, y] = this.last.at;
    if (this.spot) this.choose(plot, this.spot.at);
    else if (plot.chart.takesClicks || plot.chart.isAsking)
      this.choose(plot, [x / plot.size.width, 1 - y / plot.size.height]);
    else this.toggleAnchor();
  }

  toggleAnchor() {
    if (this.last?.x === undefined) return;
    this.anchor = this.anchor ? null : { label: this.last.plot.chart.x.label, x: this.last.x };
    this.refresh();
  }

  refresh() {
    if (this.last?.plot.size) this.show(this.last.plot, this.last.at);
  }

  hide() {
    this.last = this.spot = null;
    this.box.remove();
    this.light("");
    for (const plot of this.plots()) plot.cursor.replaceChildren();
  }

  show(plot, at) {
    for (const each of this.plots()) each.cursor.replaceChildren();
    this.last = { plot, at };
    this.spot = null;
    const [gain, phase, nyquist] = ["gain", "phase", "nyquist"].map((role) =>
      this.plots().find((each) => each.chart.role === role),
    );
    const loop = gain && phase && nyquist && plot.chart.role ? { gain, phase, nyquist } : null;
    let rows;
    if (plot.chart.isAsking) rows = this.freePoint(plot, at);
    else if (plot.chart.spots.length) rows = this.nearestSpot(plot, at);
    else if (loop && plot === nyquist)
      rows = this.along(gain, this.nearestFrequency(loop, at), loop);
    else if (plot !== nyquist && plot.curves.some(isFunction))
      rows = this.along(plot, (this.last.x = valueAt(plot.chart.x, at[0] / plot.size.width)), loop);
    else rows = this.nearestPoint(plot, at);
    this.light(this.spot?.note.split("\n")[0] ?? "");
    plot.figure.toggleAttribute("data-on-spot", Boolean(this.spot));
    this.box.replaceChildren(
      ...rows.map(([text, colour]) => {
        const row = Object.assign(document.createElement("div"), { textContent: text });
        if (colour) row.style.cssText = `border-left: 4px solid ${colour}; padding-left: 5px`;
        return row;
      }),
    );
    const { left, top, width, height } = plot.size,
      isLeft = at[0] > width / 2,
      isLow = plot.chart.spots.length && at[1] < height / 2;
    const place = `top: ${top + (isLow ? height - 2 : 2)}px; left: ${left + at[0] + (isLeft ? -14 : 14)}px`;
    this.box.style.cssText = `${place}; translate: ${isLeft ? -100 : 0}% ${isLow ? -100 : 0}%`;
    if (this.box.parentNode !== plot.figure) plot.figure.append(this.box);
  }

  dot(plot, place, colour, r = 4.5) {
    if (plot.holds(place, 2))
      plot.cursor.append(
        svg("circle", {
          cx: place[0],
          cy: place[1],
          r,
          style: r > 5 ? "fill: none; stroke: var(--pidlab-ink)" : `fill: ${colour}`,
        }),
      );
  }

  along(plot, x, loop) {
    const { label } = plot.chart.x,
      name = shortName(plot.chart.x),
      rows = [[`${name} = ${figureOf(x)}`]];
    const anchor = this.anchor?.label === label ? this.anchor.x : null;
    for (const each of this.plots().filter((other) => other.chart.x.label === label)) {
      for (const upright of anchor === null ? [x] : [x, anchor])
        each.cursor.append(
          svg("path", { d: `M${each.place(upright, 1)[0]} 0V${each.size.height}` }),
        );
      for (const curve of each.curves.filter(isFunction)) {
        const y = heightAt(curve, x),
          isPhase = each.chart.role === "phase";
        if (!isFinite(y)) continue;
        this.dot(each, each.place(x, y), curve.colour);
        if (each === plot || (loop && each.chart.role))
          rows.push([`${curve.name}: ${figureOf(y)}${isPhase ? "°" : ""}`, curve.colour]);
      }
    }
    for (const [index, curve] of loop?.gain.curves.entries() ?? [])
      this.dot(loop.nyquist, this.inThePlane(loop, index, x), curve.colour);
    if (anchor !== null) rows.push([`from the first point: ${figureOf(Math.abs(x - anchor))}`]);
    else if (name.startsWith("time")) rows.push(["click to measure from here"]);
    return rows;
  }

  inThePlane({ gain, phase, nyquist }, index, omega) {
    if (!phase.curves[index]?.isLine) return [NaN, NaN];
    const [size, angle] = [
      heightAt(gain.curves[index], omega),
      (heightAt(phase.curves[index], omega) * Math.PI) / 180,
    ];
    return nyquist.place(size * Math.cos(angle), size * Math.sin(angle));
  }

  nearestFrequency(loop, at) {
    const trials = loop.gain.curves.flatMap((curve, index) =>
      Array.from(curve.x, (omega) => ({ omega, place: this.inThePlane(loop, index, omega) })),
    );
    return nearest(trials, at)?.omega ?? loop.gain.chart.x.low;
  }

  nearestSpot(plot, at) {
    this.spot = nearest(
      plot.chart.spots.map((spot) => ({ spot, place: plot.pixels(spot.at) })),
      at,
      60,
    )?.spot;
    for (const each of this.plots()) {
      for (const spot of each.chart.spots)
        if (spot.note === this.spot?.note) this.dot(each, each.pixels(spot.at), "", 10);
    }
    return this.spot?.note.split("\n").map((line) => [line]) ?? coordinates(plot, at);
  }

  nearestPoint(plot, at) {
    const points = plot.curves.flatMap((curve) =>
      plot.trace(curve).map((place) => ({ curve, place })),
    );
    const found = nearest(points, at, 24);
    if (!found) return coordinates(plot, at);
    this.dot(plot, found.place, found.curve.colour);
    return [[found.curve.name, found.curve.colour], ...coordinates(plot, found.place)];
  }

  freePoint(plot, at) {
    const { width, height } = plot.size;
    plot.cursor.append(svg("path", { d: `M${at[0]} 0V${height}M0 ${at[1]}H${width}` }));
    return coordinates(plot, at);
  }
}

function coordinates({ chart, size }, [x, y]) {
  return [
    [chart.x, x / size.width],
    [chart.y, 1 - y / size.height],
  ].map(([axis, share]) => [`${shortName(axis)} = ${figureOf(valueAt(axis, share))}`]);
}

function nearest(candidates, [x, y], reach = Infinity) {
  let best = null;
  for (const each of candidates) {
    const distance = Math.hypot(each.place[0] - x, each.place[1] - y);
    if (distance < reach) [best, reach] = [each, distance];
  }
  return best;
}
