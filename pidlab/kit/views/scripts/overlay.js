/* global Plot, Readout, annotate, layOutNow, lightUp, patiently */
// Keep a Plot on each figure that is on show, and redraw them when the kernel or the size changes.
export default patiently({
  render({ model, el }) {
    const plots = new WeakMap(),
      marks = new Map(),
      ending = new AbortController();
    let shown = [],
      lit = "",
      waiting = false,
      root = null;
    const readout = new Readout(() => shown);
    const light = (name) => {
      if (name !== lit) for (const plot of shown) lightUp(plot, name);
      lit = name;
    };
    readout.light = light;
    // A moment later, so that a dot that was brushed is dropped before the choice, and not after.
    readout.choose = (plot, at) =>
      setTimeout(() => model.send({ figure: plot.chart.figure, at }), 30);

    const resize = async (chart) => {
      await layOutNow(await model.widget_manager.get_model(chart.figure));
    };

    const markOf = (id) => {
      if (!marks.has(id)) {
        marks.set(id, null);
        model.widget_manager.get_model(id).then((mark) => {
          marks.set(id, mark);
          mark.on("change:x change:y", soon);
          soon();
        });
      }
      return marks.get(id);
    };

    const plotFor = (chart) => {
      const figure = el.parentElement?.querySelector(`.pidlab-figure-${chart.figure}`);
      const area = figure?.querySelector(".plotarea_background");
      if (!area) return null;
      if (!plots.has(figure)) {
        const resized = () => {
          soon();
          setTimeout(resize, 400, chart); // by then bqplot knows whether it is in view
        };
        plots.set(figure, new Plot(figure, area, resized, ending.signal));
        readout.attach(plots.get(figure), ending.signal);
      }
      figure.ariaLabel = `${chart.title}: ${chart.y.label} against ${chart.x.label}. The arrow keys read its values.`;
      figure.toggleAttribute("data-asking", chart.isAsking);
      const curves = chart.curves.map((curve) => ({
        ...curve,
        x: markOf(curve.mark)?.get("x") ?? [],
        y: markOf(curve.mark)?.get("y") ?? [],
      }));
      return Object.assign(plots.get(figure), { chart, curves });
    };

    const pointedAt = (event) => {
      const cell = event.target.closest?.("td, th");
      const names = cell
        ? [cell.parentElement.cells[0], cell.closest("table").tHead?.rows[0].cells[cell.cellIndex]]
        : [event.target.closest?.(".pidlab-row")?.querySelector(".widget-label-basic")];
      const known = new Set(
        shown.flatMap(({ chart }) => [
          ...chart.drawings.map((x) => x.number),
          ...chart.curves.map((x) => x.name),
        ]),
      );
      if (!event.target.closest?.(".bqplot"))
        light(names.map((each) => each?.textContent.trim()).find((x) => x && known.has(x)) ?? "");
    };

    const draw = () => {
      waiting = false;
      if (ending.signal.aborted) return;
      const found = JSON.parse(model.get("charts")).map(plotFor);
      shown = found.filter((plot) => plot?.measure());
      for (const plot of shown) {
        annotate(plot);
        lightUp(plot, lit);
      }
      readout.refresh();
      if (found.includes(null)) setTimeout(soon, el.isConnected ? 40 : 300); // bqplot is still drawing
      if (!root && (root = el.closest(".pidlab")))
        root.addEventListener("pointerover", pointedAt, { signal: ending.signal });
    };
    function soon() {
      if (!waiting) requestAnimationFrame(draw);
      waiting = true;
    }

    model.on("change:charts", soon);
    soon();
    return () => {
      ending.abort();
      readout.hide();
      for (const mark of marks.values()) mark?.off("change:x change:y", soon);
    };
  },
});
