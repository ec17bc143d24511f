/* global canDeliver, deliver, explainTerms, keepGuides, manageScreen, patiently, receiveFiles, remember, remembered */
// Passes a panel's clicks to the kernel, and keeps its state in the tab and in links.
const OWN_PLANT = "pidlab-own-plant";
const toBase64 = (text) =>
  btoa(String.fromCharCode(...new TextEncoder().encode(text)))
    .replace(/\+/g, "-")
    .replace(/\//g, "_")
    .replace(/=/g, "");
const fromBase64 = (text) => {
  try {
    return new TextDecoder().decode(
      Uint8Array.from(atob(text.replace(/-/g, "+").replace(/_/g, "/")), (letter) =>
        letter.charCodeAt(0),
      ),
    );
  } catch {
    return "{"; // the kernel says that it is damaged
  }
};

// A link carries no token. From JupyterLab, it leads to the same lesson as a page.
function linkTo(model) {
  let page = location.origin + location.pathname;
  if (!model.get("is_served")) {
    const { baseUrl } = JSON.parse(
      document.getElementById("jupyter-config-data")?.textContent ?? '{"baseUrl": "/"}',
    );
    page = `${location.origin}${baseUrl}course/${location.pathname.split("/").pop()}`;
  }
  return `${page}#panel=${model.get("key")}.${toBase64(JSON.stringify(JSON.parse(model.get("state"))))}`;
}

function offerLink(root, link) {
  root.querySelector(".pidlab-offer")?.remove();
  const box = Object.assign(document.createElement("input"), {
    className: "pidlab-offer",
    readOnly: true,
    value: link,
    ariaLabel: "The link",
  });
  const button = root.querySelector('[data-do="link"]');
  button.before(box);
  box.select();
  box.onblur = () =>
    setTimeout(() => {
      box.remove();
      button.textContent = "Link";
    }, 200);
  navigator.clipboard?.writeText(link).then(
    () => {
      button.textContent = "Copied";
    },
    () => {},
  );
}

// In a notebook the kernel keeps the state, and the student's own code may have set it.
function keepState(model, root, ask) {
  const key = `pidlab-panel ${location.pathname} ${model.get("key")}`,
    prefix = `#panel=${model.get("key")}.`;
  const follow = () => {
    if (!location.hash.startsWith(prefix)) return false;
    ask("restore", fromBase64(location.hash.slice(prefix.length)));
    history.replaceState(null, "", location.pathname + location.search); // a reload keeps later moves
    for (let fold = root; (fold = fold.parentElement.closest("details"));) fold.open = true;
    for (const wait of [0, 400]) setTimeout(() => root.scrollIntoView({ block: "center" }), wait);
    return true;
  };
  const earlier = remembered(key);
  if (
    !follow() &&
    earlier &&
    earlier !== model.get("state") &&
    !new URLSearchParams(location.search).has("state")
  )
    ask("restore", earlier);
  addEventListener("hashchange", follow);
  model.on("change:state", () => remember(key, model.get("state")));
}

// For the front page. A folded panel is no part of what there is to finish.
function keepRecord(model, root, ask) {
  let isFirst = true;
  const keep = () =>
    keepGuides((pages) => {
      const { steps, finished, missed } = model.get("record");
      const name = decodeURIComponent(location.pathname.split("/").pop()) || "index.html";
      const page = (pages[name] ??= { title: document.title, panels: {}, missed: {} });
      const before = page.panels[model.get("key")]?.finished ?? [];
      const all = [...new Set([...before, ...finished])].filter((step) => step < steps);
      if (isFirst && all.length > finished.length) ask("finished", all); // on an earlier visit
      isFirst = false;
      if (!root.closest("details")) page.panels[model.get("key")] = { steps, finished: all };
      if (missed && !isRestoring) page.missed[missed.ask] = missed;
    });
  // A reload brings an old guess back, which may have been reviewed since.
  let isRestoring = true;
  for (const kind of ["pointerdown", "keydown"])
    root.addEventListener(kind, () => (isRestoring = false), true);
  model.on("change:record", keep);
  keep();
}

function offerOwnPlant(model, root) {
  const button = Object.assign(document.createElement("button"), {
    type: "button",
    textContent: "Use my plant",
    className: "pidlab-carry",
  });
  const show = () => {
    const plant = remembered(OWN_PLANT);
    Object.assign(button.dataset, { do: "plant", value: plant });
    button.title = plant;
    if (plant && plant !== model.get("plant")) root.querySelector(".pidlab-plant")?.after(button);
    else button.remove();
  };
  const changed = () => {
    if (model.get("own_plant")) remember(OWN_PLANT, model.get("own_plant"));
    dispatchEvent(new Event(OWN_PLANT));
  };
  model.on("change:plant", changed);
  addEventListener(OWN_PLANT, show);
  show();
}

// The kernel keeps a slider at the guide's mark until the next drag, and so must its handle.
function reportGrips(model, root, ask) {
  let grip = null;
  const begin = (event) => {
    const parts =
      model.get("held_grip") === null ? ".noUi-target, .object_grp" : ".noUi-target, .bqplot";
    if (!event.repeat && model.get("wants_grips") && event.target.closest(parts))
      ask("grip", (grip = event.timeStamp));
  };
  const hold = (event) =>
    grip !== null &&
    model.get("held_grip") === grip &&
    root.querySelector(".noUi-active") &&
    event.stopPropagation();
  for (const kind of ["pointerdown", "keydown"]) root.addEventListener(kind, begin, true);
  for (const kind of ["mousemove", "touchmove"]) addEventListener(kind, hold, true);
}

// A goal is judged when the hand lets go. The wait lets the last position reach the kernel first.
function reportLettingGo(model, root, ask) {
  let isInHand = false,
    timer = 0;
  const take = ({ target }) => {
    if (!model.get("has_open_goal") || !target.closest(".noUi-target, .object_grp")) return;
    clearTimeout(timer);
    ask("in-hand", (isInHand = true));
  };
  const letGo = () => {
    if (isInHand) timer = setTimeout(ask, 150, "in-hand", (isInHand = false));
  };
  root.addEventListener("pointerdown", take, true);
  for (const kind of ["pointerup", "pointercancel"]) addEventListener(kind, letGo, true);
}

// It may take the kernel a moment to make it.
function reveal(root, selector, tries = 40) {
  const part = root.querySelector(selector);
  if (part?.offsetHeight)
    setTimeout(() => part.scrollIntoView({ block: "nearest", behavior: "smooth" }), 200);
  else if (tries) setTimeout(reveal, 100, root, selector, tries - 1);
}

function start(model, root) {
  const ask = (action, value) => model.send({ do: action, value });
  const screen = manageScreen(root, model.get("is_served"), ask);
  let pressed = null,
    isInUse = false; // a notebook may show one panel twice
  root.addEventListener("click", ({ target }) => {
    if (target.closest(".pidlab-panel") !== root) return; // one inside it has its own
    isInUse = true;
    const button = target.closest("[data-do]"),
      action = button?.dataset.do;
    pressed = button && { ...button.dataset, within: button.closest(".widget-html") };
    if (action === "full") screen.toggle();
    else if (action === "link") offerLink(root, linkTo(model));
    else if (action === "show")
      ask(action, matchMedia("(prefers-reduced-motion: reduce)").matches ? "at once" : "");
    else if (action) ask(action, button.dataset.value);
  });
  // The guide and the toolbar are written anew, which would throw the keyboard out of them.
  const rewritten = () => {
    screen.refit();
    if (!pressed?.within || document.activeElement !== document.body) return;
    const choices =
      pressed.do === "charts"
        ? ['[aria-pressed="true"]']
        : ['[data-do="guess"]', ".pidlab-primary", '[data-do="show"]', "button"];
    choices
      .map((choice) => pressed.within.querySelector(choice))
      .find(Boolean)
      ?.focus({ preventScroll: true });
  };
  for (const part of root.querySelectorAll(
    ":is(.pidlab-guide, .pidlab-toolbar) > .widget-html-content",
  )) {
    if (part.parentElement.matches(".pidlab-guide")) part.ariaLive = "polite";
    new MutationObserver(rewritten).observe(part, { childList: true });
  }
  receiveFiles(model, () => isInUse);
  model.on("msg:custom", (news) => {
    if (news.passOn) screen.passOn(news.passOn);
    if (isInUse && news.reveal) reveal(root, news.reveal);
  });
  if (root.querySelector(":scope > .pidlab-guide")) {
    reportGrips(model, root, ask);
    reportLettingGo(model, root, ask);
  }
  if (model.get("is_served")) keepState(model, root, ask);
  if (model.get("is_served") && model.get("record").steps) keepRecord(model, root, ask);
  offerOwnPlant(model, root);

  // JupyterLab draws text only as it comes into view, so the glossary is applied again and again.
  let last = -Infinity;
  const explain = ({ timeStamp }) =>
    timeStamp - last > 400 && ((last = timeStamp), explainTerms(root, model.get("glossary")));
  root.closest("#rendered_cells, .jp-Notebook")?.addEventListener("pointerover", explain);
  setTimeout(explain, 300, { timeStamp: 0 });
  // Only a page that is served has one reader, who is there for as long as its kernel is.
  if (model.get("is_served")) ask("parcels", canDeliver(model));
  root.dataset.ready = "";
}

// If a part cannot be delivered, the kernel is to send no more parcels, and all that this one held.
async function unpack(model, parts, buffers) {
  const models = await Promise.all(parts.map(([name]) => model.widget_manager.get_model(name)));
  try {
    await Promise.all(
      parts.map(([, data, count], i) => deliver(models[i], data, buffers.splice(0, count))),
    );
  } catch (error) {
    model.send({ do: "parcels", value: false });
    for (const each of new Set(models)) each.comm.send({ method: "request_state" });
    throw error;
  }
}

export default patiently({
  initialize({ model }) {
    let unpacked = Promise.resolve();
    model.on("msg:custom", (news, buffers) => {
      if (news.parcel)
        unpacked = unpacked
          .then(() => unpack(model, news.parcel, [...buffers]))
          .catch(console.error);
    });
  },
  render({ model, el }) {
    let timer;
    const wait = () => {
      const root = el.isConnected && el.closest(".pidlab-panel");
      if (root?.querySelector?.(".pidlab-toolbar button")) start(model, root);
      else timer = setTimeout(wait, 30);
    };
    wait();
    return () => clearTimeout(timer);
  },
});
