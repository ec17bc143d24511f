// Times a slider in the page itself, where the test driver adds no delay.
window.stopwatch = {
  pause: (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds)),
  // It resumes straight after the frame, ahead of any message that has arrived meanwhile.
  painted: () =>
    new Promise((resume) =>
      requestAnimationFrame(() => scheduler.postTask(resume, { priority: "user-blocking" })),
    ),

  // Milliseconds from a key press to the painted frame that holds the kernel's whole answer.
  async move(handle) {
    const root = handle.closest(".pidlab-panel") ?? document.body;
    const kernel = window.jupyterapp.widgetManager.kernel;
    let changed = false,
      drawn = NaN,
      sent = null,
      isAnswered = false;
    const observer = new MutationObserver((records) => {
      changed ||= records.some(({ target }) => target.closest(".bqplot, img"));
    });
    observer.observe(root, {
      subtree: true,
      childList: true,
      attributeFilter: ["d", "transform", "src"],
    });
    kernel.anyMessage.connect(function listen(_, { msg, direction }) {
      if (direction === "send") sent ??= msg.header.msg_id;
      else if (msg.content.execution_state === "idle" && msg.parent_header.msg_id === sent) {
        kernel.anyMessage.disconnect(listen);
        isAnswered = true;
      }
    });
    const [low, now, high] = ["min", "now", "max"].map(
      (x) => +handle.getAttribute(`aria-value${x}`),
    );
    handle.upward =
      now === low ||
      (now !== high && (handle.upward === undefined ? now < high / 2 : !handle.upward));
    const key = high > 50 ? ["PageDown", "PageUp"] : ["ArrowLeft", "ArrowRight"];
    await this.pause(17 * Math.random()); // a hand does not keep time with the frames
    const start = performance.now();
    handle.dispatchEvent(new KeyboardEvent("keydown", { key: key[+handle.upward], bubbles: true }));
    // Every frame is watched, since the kernel's "idle" may have to queue behind the one that counts.
    for (let calm = 0; calm < 3; calm += isAnswered) {
      await root
        .querySelector("img")
        ?.decode()
        .catch(() => {});
      await this.painted();
      if (changed) [drawn, calm, changed] = [performance.now(), -1, false];
    }
    observer.disconnect();
    this.lastDrawn = drawn;
    return drawn - start;
  },

  // Milliseconds from a move of a rig's input to the painted frame that holds the kernel's sample of it.
  async turn(rig) {
    await this.pause(100 + 300 * Math.random());
    const slider = rig.querySelector("input"),
      start = performance.now();
    slider.value = slider.value === "60" ? 50 : 60;
    const wanted = slider.value;
    slider.dispatchEvent(new Event("input"));
    while (rig.dataset.input !== wanted) await this.painted();
    return performance.now() - start;
  },
  async framesInASecond(rig) {
    let count = 0;
    const observer = new MutationObserver(() => {
      count += 1;
    });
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
    const panel = document.querySelector(".pidlab-panel") ?? document.body;
    const slider = () => [...panel.querySelectorAll(".noUi-handle")].find((x) => x.offsetParent);
    while (panel !== document.body && !("ready" in panel.dataset)) await this.pause(10);
    if (!slider()) panel.querySelector("[data-do=everything]").click(); // its first step has none
    while (!slider()) await this.pause(10);
    const handle = slider();
    handle.scrollIntoView({ block: "center" });
    await this.move(handle);
    return this.lastDrawn;
  },

  // For each chart of the slider's panel, each curve's points, and whether the slider moves it.
  async curves(handle) {
    const slot = [...document.querySelectorAll(".course-slot")].indexOf(
      handle.closest(".course-slot"),
    );
    const charts = (model) =>
      model.get("marks") ? [model] : (model.get("children") ?? []).flatMap(charts);
    const found = charts(await window.jupyterapp.widgetManager.get_model(`cell-${slot}`));
    const values = () =>
      found.map((chart) => chart.get("marks").map((mark) => [mark.get("x"), mark.get("y")]));
    await this.move(handle);
    const before = values();
    await this.move(handle);
    return values().map((chart, i) =>
      chart
        .map(([x, y], j) => [y.length, x !== before[i][j][0] || y !== before[i][j][1]])
        .filter(([size]) => size),
    );
  },
};
