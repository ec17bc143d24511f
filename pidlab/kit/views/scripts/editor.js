/* global patiently */
// A box for a student's Python. Its text is kept in the browser as it is typed.
const INDENT = "    ";
const SLOW = "This is taking long. If your code has an endless loop, press Stop.";
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

// execCommand is the only way to type that keeps the browser's own undo.
function helpWithIndents(box) {
  let mayLeave = false;
  box.addEventListener("keydown", (event) => {
    const line = box.value.slice(0, box.selectionStart).split("\n").at(-1);
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey))
      return box.closest(".pidlab-exercise").querySelector(".pidlab-check").click();
    let text = "";
    if (event.key === "Tab" && !event.shiftKey && !mayLeave) text = INDENT;
    if (event.key === "Enter")
      text = `\n${line.match(/^ */)[0]}${/:\s*$/.test(line) ? INDENT : ""}`;
    mayLeave = event.key === "Escape";
    event.stopPropagation();
    if (text && document.execCommand("insertText", false, text)) event.preventDefault();
  });
}

export default patiently({
  render({ model, el }) {
    const site = window.pidlabSite,
      key = `pidlab-code-1 ${site.folder} ${model.get("exercise")}`;
    const box = make("textarea", { ariaLabel: "Your code", spellcheck: false, wrap: "off" });
    box.setAttribute("autocapitalize", "off");
    const status = make("span", { role: "status" });
    const stop = make("button", { type: "button", textContent: "Stop", hidden: true });
    const printed = make("pre", { role: "log", ariaLabel: "What it printed" });
    const usual = "“Check” or Ctrl+Enter runs it. Tab indents; to leave, press Esc and then Tab.";
    const fit = () => (box.rows = Math.max(7, box.value.split("\n").length + 1));
    const load = () => {
      try {
        box.value = localStorage.getItem(key) ?? model.get("starter");
      } catch {
        box.value = model.get("starter");
      }
      fit();
    };
    box.oninput = () => {
      fit();
      try {
        localStorage.setItem(key, box.value);
      } catch {
        status.textContent = "This browser does not keep your code. Copy it before you leave.";
      }
    };
    addEventListener("storage", (event) => event.key === key && load());
    addEventListener("pidlab-forgotten", load);
    helpWithIndents(box);
    load();
    status.textContent = usual;

    let trial = null;
    stop.onclick = () => trial.stop();
    model.on("msg:custom", async ({ task }) => {
      trial?.stop();
      const own = (trial = site.tryCode(box.value, task));
      [stop.hidden, status.textContent, printed.textContent] = [false, "Running your code…", ""];
      const warning = setTimeout(() => (status.textContent = SLOW), 10000);
      const outcome = await own.outcome;
      clearTimeout(warning);
      if (own !== trial) return;
      [stop.hidden, status.textContent] = [true, outcome ? usual : "Stopped. Nothing is lost."];
      printed.textContent = outcome?.printed ?? "";
      if (outcome) model.send({ ...outcome, task });
    });
    const line = make("p");
    line.append(status, stop);
    el.classList.add("pidlab-editor");
    el.append(box, line, printed);
  },
});
