/* global BrowserStore */
// Ask the kernel for one cell after another, and tell the student if the kernel is lost.
(async () => {
  const REPEAT = 5000,
    PATIENCE = 25000; // milliseconds
  const WIDGET = "application/vnd.jupyter.widget-view+json";
  const STUCK =
    "A part of this lesson has not arrived. The computer may be busy: wait, or reload the page.";
  const config = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const store = new BrowserStore(config.baseUrl);
  const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));
  const notice = document.getElementById("notice");
  let ended = false;
  let waitingSince = null;

  const say = (text, lost = Boolean(text)) => {
    notice.hidden = !text;
    notice.firstChild.textContent = text;
    document.body.classList.toggle("course-lost", lost);
  };
  const end = () => {
    if (!ended)
      say(
        "This lesson has stopped, perhaps because it was left alone for long. Reload it to go on.",
      );
    ended = true;
  };
  const isStuck = () =>
    waitingSince && Date.now() - waitingSince > PATIENCE && !window.pidlabSite?.isLoading;
  notice.querySelector("button").onclick = () => location.reload();

  // A kernel that is shut down sends no word, so the server is asked.
  const watch = async () => {
    const address = `${config.baseUrl}api/kernels/${config.kernelId}?no_track_activity=1`;
    const headers = { "X-XSRFToken": document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "" };
    for (await pause(3000); !ended; await pause(3000)) {
      const reply = await fetch(address, { headers, signal: AbortSignal.timeout(PATIENCE) }).catch(
        () => null,
      );
      if (reply?.status === 403 || reply?.status === 404) end();
      else if (ended) return;
      else if (!reply?.ok) say("The server does not answer. Wait for it, or reload the page.");
      else say(isStuck() ? STUCK : "", false);
    }
  };
  addEventListener("beforeunload", () => {
    ended = true;
  });
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  watch();

  // Building the next panel would make the one in the student's hand stutter.
  let lastMove = 0,
    restUntil = 0;
  const moved = (event) => {
    if (event.buttons !== 0 && event.target.closest?.(".pidlab")) lastMove = Date.now();
  };
  for (const kind of ["pointerdown", "pointermove", "keydown"]) addEventListener(kind, moved, true);
  const calm = async (slot) => {
    const inSight = () => slot.getBoundingClientRect().top < innerHeight;
    while (Date.now() < Math.max(lastMove + 700, restUntil) && !inSight()) await pause(100);
  };

  // A slider's own number is only its position, so a screen reader is given the box's value.
  const announce = (slider) => {
    const handle = slider.querySelector(".noUi-handle");
    handle?.setAttribute("aria-label", slider.querySelector(".widget-label")?.textContent);
    handle?.setAttribute("aria-valuetext", slider.querySelector("input")?.value);
  };
  for (const kind of ["focusin", "keyup"]) {
    addEventListener(
      kind,
      async (event) => {
        const slider = event.target.closest?.(".pidlab-slider");
        for (const wait of slider ? [0, 300] : []) await pause(wait).then(() => announce(slider));
      },
      true,
    );
  }

  // Every wait is watched, and what it waits for is asked for again, less and less often.
  const until = async (condition, askAgain = () => {}) => {
    waitingSince = Date.now();
    for (let due = REPEAT; !condition(); await pause(20)) {
      if (!ended && Date.now() - waitingSince > due) {
        due *= 2;
        askAgain();
      }
    }
    waitingSince = null;
  };
  const arrival = async (promise) => {
    let result;
    promise.then((value) => {
      result = { value };
    });
    await until(() => result);
    return result.value;
  };

  await until(() => window.jupyterapp);
  const manager = await arrival(window.jupyterapp.widgetManagerPromise.promise);
  document.getElementById("loading")?.remove();

  // Formulas take longer than the first panel, so those out of sight wait for it.
  const typeset = async (text) => {
    if (text.dataset.isSet) return;
    text.dataset.isSet = true;
    await manager.rendermime.latexTypesetter.typeset(text);
    text.classList.remove("course-unset");
  };
  const texts = document.querySelectorAll(".course-unset");
  const sight = new IntersectionObserver((entries) =>
    entries.forEach((x) => x.isIntersecting && typeset(x.target)),
  );
  for (const text of texts) sight.observe(text);
  await window.pidlabSite?.isReady;
  manager.kernel.statusChanged.connect((_, status) => /restarting|dead/.test(status) && end());
  // The manager swallows any error in fetching the kernel's widgets, and never tries again.
  await until(
    () => manager.restoredStatus,
    () => manager.restoreWidgets(),
  );

  // Left to Voila, a box would be given up for lost if it arrived just as a wait of 2 s ran out.
  const show = (slot) => {
    const renderer = manager.rendermime.createRenderer(WIDGET);
    renderer.addClass("jp-OutputArea-output");
    renderer.constructor.attach(renderer, slot);
    renderer.renderModel({ data: { [WIDGET]: { model_id: slot.dataset.box } } });
  };

  for (const [index, slot] of document.querySelectorAll(".course-slot").entries()) {
    const box = await arrival(manager.get_model(slot.dataset.box));
    show(slot);
    await calm(slot);
    if (index === 1) for (const text of texts) await typeset(text);
    if (ended) return;
    let expected = null; // how many widgets the cell has made
    box.on("msg:custom", (news) => (news.done ? (expected = news.count) : store.hear(news)));
    const request = index ? {} : store.connect((news) => ended || box.send(news));
    const ask = () => box.send(request);
    ask();
    await until(() => expected === box.get("children").length, ask);
    await until(() => !expected || slot.querySelector(".widget-vbox > *"));
    slot.removeAttribute("aria-busy");
    for (const wait of [0, 1500])
      setTimeout(() => slot.querySelectorAll(".pidlab-slider").forEach(announce), wait);
    await new Promise((resume) =>
      (window.requestIdleCallback ?? setTimeout)(resume, { timeout: 1000 }),
    );
    // A slow first panel means a crowded server, where others are still waiting for theirs.
    const crowding = window.pidlabSite ? 0 : performance.now() / 2;
    if (!index) restUntil = Date.now() + Math.max(crowding, 500);
  }
  for (const text of texts) await typeset(text);
})();
