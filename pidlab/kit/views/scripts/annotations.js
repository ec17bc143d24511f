/* global path, shareOf, svg */
/* exported annotate, lightUp */
// Arrows, shading and words. Words are moved aside rather than laid over each other.
const ruler = document.createElement("canvas").getContext("2d");
const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

function annotate(plot) {
  const { width, height, font } = plot.size;
  const shapes = [],
    words = [],
    taken = [];
  const lines = plot.curves
    .filter((curve) => curve.isLine)
    .map((curve) => ({ curve, trace: plot.trace(curve) }));
  ruler.font = `${font}px system-ui, sans-serif`;

  const boxAt = (text, [x, y], align) => {
    const rows = text.split("\n"),
      high = 1.2 * font * rows.length;
    const wide = Math.max(...rows.map((row) => ruler.measureText(row).width)) + 2;
    const left = Math.min(Math.max(x - align * wide, 2), width - wide - 2);
    return {
      x: left,
      y: Math.min(Math.max(y - high / 2, 0), height - high),
      width: wide,
      height: high,
    };
  };
  // A plain loop, since it runs over every point for every place that is tried.
  const crosses = (trace, { x, y, width: wide, height: high }) => {
    for (let i = 0; i < trace.length; i++) {
      const to = trace[i],
        from = trace[i - 1] ?? to;
      if (
        (to[0] > x || from[0] > x) &&
        (to[0] < x + wide || from[0] < x + wide) &&
        Math.max(to[1], from[1]) > y &&
        Math.min(to[1], from[1]) < y + high
      )
        return true;
    }
    return false;
  };
  const crossings = (box) =>
    lines.filter(
      ({ curve, trace }) => (curve.label || !plot.chart.isCrowded) && crosses(trace, box),
    ).length;
  // Each choice is a place and how much of the text lies to its left. The first clear one wins.
  const write = (text, choices, { colour, number = "" }, onlyIfClear = false) => {
    let best = null;
    for (const [index, [x, y, align]] of choices.entries()) {
      const box = boxAt(text, [x, y], align);
      const cost = 10 * taken.filter((other) => overlap(box, other)).length + crossings(box);
      if (!best || cost < best.cost) best = { box, cost, index };
      if (!cost) break;
    }
    // In a crowd, a name with no room is left to the readout.
    if (!text || !best || (onlyIfClear && best.cost) || (plot.chart.isCrowded && best.cost >= 10))
      return null;
    taken.push(best.box);
    const fill = `fill: color-mix(in srgb, ${colour} 62%, var(--pidlab-ink))`;
    for (const [row, letters] of text.split("\n").entries()) {
      const [x, y] = [best.box.x + 1, best.box.y + (0.95 + 1.2 * row) * font];
      words.push(svg("text", { x, y, style: fill, "data-number": number }, letters));
    }
    return best.index;
  };
  const around = ([x, y]) =>
    [0, -1, 1, -2, 2].flatMap((rows) => [
      [x + 7, y + 1.1 * rows * font, 0],
      [x - 7, y + 1.1 * rows * font, 1],
    ]);

  for (const drawing of plot.chart.drawings) {
    const places = drawing.places.map((place) => plot.pixels(place));
    const [text] = drawing.texts;
    const shape = (d, style) =>
      shapes.push(
        svg("path", {
          d,
          style: `stroke: ${drawing.colour}; ${style}`,
          "data-number": drawing.number,
        }),
      );
    if (drawing.kind === "labels") {
      places.forEach(([x, y], i) => {
        const at = [x + drawing.offset[0], y + drawing.offset[1]];
        const choices = [0, -1, 1].map((rows) => [
          at[0],
          at[1] + 1.2 * rows * font,
          drawing.centred ? 0.5 : 0,
        ]);
        choices.push(...around([x, y]));
        if (plot.chart.isCrowded && !drawing.centred)
          taken.push({ x: x - 6, y: y - 6, width: 12, height: 12 });
        if (plot.holds([x, y], 3))
          write(drawing.texts[i], drawing.centred ? choices.slice(0, 1) : choices, drawing);
      });
    } else if (drawing.kind === "hint") {
      shape(path(places), "fill: none");
      shapes.at(-1).classList.add("pidlab-hint-curve");
    } else if (drawing.kind === "event") {
      const [[x]] = places;
      if (!plot.holds([x, 0])) continue;
      shape(`M${x} 0V${height}`, "fill: none; stroke-width: 1; stroke-dasharray: 3 3");
      write(
        text,
        [height, 0].flatMap((y) => [
          [x + 4, y, 0],
          [x - 4, y, 1],
        ]),
        drawing,
      );
    } else if (drawing.kind === "area") {
      shape(
        `${path(places)}Z`,
        `fill: ${drawing.colour}; fill-opacity: ${drawing.fill}; stroke-width: ${text ? 0 : drawing.width}`,
      );
      const base = places.at(-1)[1];
      const depth = ([, y]) => Math.abs(y - base);
      const [x, y] = places.reduce((deepest, place) =>
        depth(place) >= depth(deepest) - 0.5 ? place : deepest,
      );
      if (text && Math.abs(y - base) > 4)
        write(
          text,
          [...around([x + 6, (y + base) / 2]), ...around([x + 34, (y + base) / 2])],
          drawing,
        );
    } else if (places.some((place) => plot.holds(place, 2))) {
      shape(arrow(...places), `fill: none; stroke-width: ${drawing.width}`);
      const [[x0, y0], [x1, y1]] = places,
        middle = [(x0 + x1) / 2, (y0 + y1) / 2];
      const over = [-1, 1, -2].map((side) => [
        middle[0],
        Math.min(y0, y1) + 0.9 * side * font,
        0.5,
      ]);
      write(
        text,
        Math.abs(x1 - x0) > Math.abs(y1 - y0) ? over : [...around(middle), ...over],
        drawing,
      );
    }
  }

  // A name keeps its place along its curve for as long as that is clear, so that it does not hop.
  const named = lines.filter(
    ({ curve }) =>
      curve.label &&
      curve.label.length < 24 &&
      lines.filter((x) => x.curve.label === curve.label).length === 1,
  );
  for (const { curve, trace } of named.length > 1 || plot.chart.isCrowded ? named : []) {
    const seen = trace.filter((place) => plot.holds(place));
    const spots = [0.3, 0.2, 0.45, 0.12, 0.6, 0.7, 0.8, 0.06, 0.9, 0.98].flatMap((share) => [
      [share, -1, 0],
      [share, 1, 0],
      [share, -1, 1],
      [share, 1, 1],
    ]);
    if (plot.nameSpots.has(curve.label)) spots.unshift(plot.nameSpots.get(curve.label));
    const alone = new Map(); // four spots share each place
    const isAlone = (at) => {
      const around = { x: at[0] - 8, y: at[1] - 8, width: 16, height: 16 };
      if (!alone.has(at))
        alone.set(
          at,
          lines.every((other) => other.curve === curve || !holdsPoint(other.trace, around)),
        );
      return alone.get(at);
    };
    const usable = spots
      .map((spot) => ({ spot, at: seen[Math.floor(spot[0] * seen.length)] }))
      .filter(({ at }) => at && (plot.chart.isCrowded || isAlone(at)));
    usable.sort((a, b) => isAlone(b.at) - isAlone(a.at));
    const gap = plot.chart.isCrowded ? 15 : 7;
    const choices = usable.map(({ spot: [, side, align], at: [x, y] }) => [
      x + (align ? -gap : gap),
      y + 0.85 * side * font,
      align,
    ]);
    const chosen = write(curve.label, choices, curve, !plot.chart.isCrowded);
    if (chosen === null) continue;
    plot.nameSpots.set(curve.label, usable[chosen].spot);
    const [box, [x, y]] = [taken.at(-1), usable[chosen].at];
    const edge = [Math.min(Math.max(x, box.x), box.x + box.width), box.y + box.height / 2];
    if (plot.chart.isCrowded)
      shapes.push(
        svg("path", {
          d: path([[x, y], edge]),
          style: `stroke: ${curve.colour}; stroke-width: 1; fill: none`,
        }),
      );
  }
  renew(plot.shapes, shapes);
  renew(plot.words, words);
  renew(plot.grid, [svg("path", { class: "pidlab-minor", d: minorTicks(plot) })]);
}

// What has not changed is left alone, so that the browser need not lay it out again.
function renew(parent, nodes) {
  const old = [...parent.children];
  nodes.forEach((node, i) => {
    if (!old[i]) parent.append(node);
    else if (!old[i].isEqualNode(node)) old[i].replaceWith(node);
  });
  for (const node of old.slice(nodes.length)) node.remove();
}

function holdsPoint(trace, { x, y, width, height }) {
  for (const place of trace)
    if (place[0] > x && place[0] < x + width && place[1] > y && place[1] < y + height) return true;
  return false;
}

function arrow([x0, y0], [x1, y1]) {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1,
    size = Math.min(7, length / 3);
  const [dx, dy] = [((x1 - x0) / length) * size, ((y1 - y0) / length) * size];
  const head = (x, y, way) =>
    `M${x + way * dx - dy / 2} ${y + way * dy + dx / 2}L${x} ${y}L${x + way * dx + dy / 2} ${y + way * dy - dx / 2}`;
  return `M${x0} ${y0}L${x1} ${y1}${head(x0, y0, 1)}${head(x1, y1, -1)}`;
}

// A logarithmic axis gets a short tick at every whole multiple of a decade.
function minorTicks({ chart, size }) {
  const shares = (axis, length) => {
    if (!axis.log || length / Math.log10(axis.high / axis.low) < 45) return [];
    const found = [];
    for (let decade = 10 ** Math.floor(Math.log10(axis.low)); decade < axis.high; decade *= 10) {
      for (let digit = 1; digit < 10; digit++)
        if (digit * decade >= axis.from) found.push(shareOf(axis, digit * decade));
    }
    return found.filter((share) => share >= 0 && share <= 1);
  };
  return (
    shares(chart.x, size.width)
      .map((share) => `M${share * size.width} ${size.height}v-5`)
      .join("") +
    shares(chart.y, size.height)
      .map((share) => `M0 ${(1 - share) * size.height}h5`)
      .join("")
  );
}

// Light up whatever shows the number, or is the curve, of this name.
function lightUp(plot, name) {
  for (const each of plot.layer.querySelectorAll("[data-number]"))
    each.classList.toggle("pidlab-lit", Boolean(name) && each.dataset.number === name);
  const curves = plot.size ? plot.curves.filter((curve) => curve.name === name) : [];
  const halos = curves.flatMap((curve) => {
    const [trace, style] = [plot.trace(curve), `stroke: ${curve.colour}`];
    return curve.isLine
      ? ["pidlab-halo", "pidlab-picked"].map((x) =>
          svg("path", { class: x, d: path(trace), style }),
        )
      : trace.map(([cx, cy]) => svg("circle", { class: "pidlab-halo", cx, cy, r: 11, style }));
  });
  plot.halo.replaceChildren(...halos);
}
