/* exported manageScreen */
// A panel on the whole screen, and on paper.
function manageScreen(root, isServed, ask) {
  const USUAL = 15,
    SMALLEST = 11,
    TAKE_SCREEN = "pidlab-take-screen";
  const isFull = () => root.classList.contains("pidlab-full");
  const isHeadCut = () =>
    [
      ...root.querySelectorAll(
        ":scope > .pidlab-head, :scope > .pidlab-head :is(.pidlab-formula, input)",
      ),
    ].some((x) => x.scrollWidth > x.clientWidth + 1);
  let scale = 1;

  // The type is as large as the window allows. A crowded side gives way first, and then the rest.
  const fit = () => {
    const side = root.querySelector(".pidlab-side");
    const wanted = Math.max(16, Math.floor(Math.min(innerHeight / 41, innerWidth / 72)));
    const shrink = (element, name, from) => {
      for (let size = from; size >= SMALLEST; size--) {
        root.style.setProperty(name, `${size}px`);
        // Not by scrollHeight: what is drawn in a chart keeps its old size for a moment.
        const bottoms = [element, ...element.querySelectorAll(":scope > *, .bqplot")].map(
          (x) => x.getBoundingClientRect().bottom,
        );
        if (Math.max(...bottoms) <= bottoms[0] + 1 && (element === side || !isHeadCut()))
          return size;
      }
      return SMALLEST;
    };
    let size = USUAL;
    if (isFull()) {
      size = shrink(root.querySelector(".pidlab-main"), "--pidlab-size", wanted);
      shrink(side, "--pidlab-side-size", size);
    } else
      for (const name of ["--pidlab-size", "--pidlab-side-size"]) root.style.removeProperty(name);
    if (size / USUAL !== scale) ask("scale", (scale = size / USUAL));
  };
  const show = (full) => {
    root.classList.toggle("pidlab-full", full);
    fit();
    if (!full) root.scrollIntoView({ block: "nearest" });
  };
  const toggle = () => {
    show(!isFull());
    // Or the key that ends a lecturer's sentence would press the button again.
    if (isFull()) Object.assign(root, { tabIndex: -1 }).focus({ preventScroll: true });
    // A printer repeats a full-screen element on every sheet, unless that is the whole page.
    // JupyterLab would confine the panel to its notebook, so there it cannot be.
    const filling = isServed ? document.documentElement : root;
    if (isFull())
      filling.requestFullscreen?.().catch(() => {}); // if refused, it fills the window
    else if (document.fullscreenElement) document.exitFullscreen();
  };
  document.addEventListener(
    "fullscreenchange",
    () => document.fullscreenElement || !isFull() || show(false),
  );
  root.addEventListener("keydown", (event) => event.key === "Escape" && isFull() && toggle());

  // A clicker sends the page keys, or else the arrows, which a control in use keeps for itself.
  const clicked = (event) => {
    if (!isFull() || event.altKey || event.ctrlKey || event.metaKey) return;
    const hasArrows = event.target.closest?.("input, select, textarea, .noUi-handle, .bqplot");
    const arrows = hasArrows ? {} : { ArrowRight: "on", ArrowLeft: "back" };
    const action = { PageDown: "on", PageUp: "back", ...arrows }[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!event.repeat) ask(action);
  };
  addEventListener("keydown", clicked, true);
  // Folded panels are passed over.
  const passOn = (way) => {
    const panels = [...document.querySelectorAll(".pidlab-panel[data-ready]")].filter(
      (each) => each === root || (each.offsetWidth && !each.closest("details:not([open])")),
    );
    const next = panels[panels.indexOf(root) + way];
    if (!next || !isFull()) return;
    show(false);
    next.dispatchEvent(new Event(TAKE_SCREEN));
  };
  root.addEventListener(TAKE_SCREEN, toggle);

  // Charts are not drawn again for a printer, so the panel is scaled down as it stands.
  new ResizeObserver(() => {
    if (!root.offsetWidth || matchMedia("print").matches) return;
    if (isFull()) fit();
    root.style.setProperty("--pidlab-width", root.offsetWidth);
    root.style.setProperty(
      "--pidlab-body-height",
      `${root.querySelector(".pidlab-body").offsetHeight}px`,
    );
  }).observe(root);
  return { toggle, passOn, refit: () => isFull() && fit() };
}
