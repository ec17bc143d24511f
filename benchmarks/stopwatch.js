// Times a slider in the page itself, where the test driver adds no delay.
window.stopwatch = {
  pause: (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds)),
  painted: () => new Promise((resume) => requestAnimationFrame(() => setTimeout(resume))),

  // Milliseconds from a key press to the painted frame that holds the kernel's whole answer.
  async move(handle) {
    const root = handle.closest(".pidlab-panel") ?? document.body;
    const kernel = window.jupyterapp.widgetManager.kernel;
    let changed = false, drawn = NaN, sent = null;
    const observer = new MutationObserver((records) => {
      changed ||= records.some(({ target }) => target.closest(".bqplot, img"));
    });
    observer.observe(root, { subtree: true, attributeFilter: ["d", "transform", "src"] });
    const answered = new Promise((resume) => {
      kernel.anyMessage.connect(function listen(_, { msg, direction }) {
        if (direction === "send") sent ??= msg.header.msg_id;
        else if (msg.content.execution_state === "idle" && msg.parent_header.msg_id === sent) {
          kernel.anyMessage.disconnect(listen);
          resume();
        }
      });
    });
    const [low, now, high] = ["min", "now", "max"].map((x) => +handle.getAttribute(`aria-value${x}`));
    handle.upward = now === low || (now !== high && (handle.upward === undefined ? now < high / 2 : !handle.upward));
    const key = high > 50 ? ["PageDown", "PageUp"] : ["ArrowLeft", "ArrowRight"];
    const start = performance.now();
    handle.dispatchEvent(new KeyboardEvent("keydown", { key: key[+handle.upward], bubbles: true }));
    await answered;
    for (let calm = 0; calm < 3; calm += 1) {
      await root.querySelector("img")?.decode();
      let inFrame;
      await new Promise((resume) => requestAnimationFrame(() => { [inFrame, changed] = [changed, false]; setTimeout(resume); }));
      if (inFrame) [drawn, calm] = [performance.now(), -1];
    }
    observer.disconnect();
    this.lastDrawn = drawn;
    return drawn - start;
  },

  // Milliseconds from a move of a rig's input to the painted frame that holds the kernel's sample of it.
  async turn(rig) {
    await this.pause(100 + 300 * Math.random());
    const slider = rig.querySelector("input"), start = performance.now();
    slider.value = slider.value === "60" ? 50 : 60;
    const wanted = slider.value;
    slider.dispatchEvent(new Event("input"));
    while (rig.dataset.input !== wanted) await this.painted();
    return performance.now() - start;
  },
  async framesInASecond(rig) {
    let count = 0;
    const observer = new MutationObserver(() => { count += 1; });
    observer.observe(rig, { attributeFilter: ["data-time"] });
    await this.pause(1000);
    observer.disconnect();
    return count;
  },
  // Milliseconds from the request for the page to the first curve that a slider has moved.
  async firstUse() {
    const ready = () => window.jupyterapp && document.querySelector("path.line[d^=M]");
    while (!ready()) await this.pause(10);
    const rig = document.querySelector(".pidlab-rig");
    if (rig) {
      rig.scrollIntoView({ block: "center" });
      while (!rig.dataset.time) await this.pause(10);
      rig.querySelector(".pidlab-play").click();
      while (rig.dataset.input === "") await this.painted();
      return performance.now();
    }
    const handle = [...document.querySelectorAll(".noUi-handle")].find((each) => each.offsetParent);
    handle.scrollIntoView({ block: "center" });
    await this.move(handle);
    return this.lastDrawn;
  },

  // For each chart of the slider's panel, each curve's points, and whether the slider moves it.
  async curves(handle) {
    const slot = [...document.querySelectorAll(".course-slot")].indexOf(handle.closest(".course-slot"));
    const charts = (model) => (model.get("marks") ? [model] : (model.get("children") ?? []).flatMap(charts));
    const found = charts(await window.jupyterapp.widgetManager.get_model(`cell-${slot}`));
    const values = () => found.map((chart) => chart.get("marks").map((mark) => mark.get("y")));
    await this.move(handle);
    const before = values();
    await this.move(handle);
    return values().map((chart, i) => chart.map((y, j) => [y.length, y !== before[i][j]]).filter(([size]) => size));
  },
};
