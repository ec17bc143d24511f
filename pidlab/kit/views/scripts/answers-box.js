/* global download, forgetAll, notesOf, patiently, receiveFiles */
// The buttons of the box of answers. Its link holds a file that was up to date when it was drawn,
// which will do only if the kernel has gone.
const PATIENCE = 4000;

export default patiently({
  render({ model, el }) {
    const ending = new AbortController();
    let fallback = 0,
      isInUse = false; // a notebook may show one box twice
    const ask = (request) => {
      try {
        model.send(request);
      } catch {
        // the page itself reports a kernel that has gone
      }
    };
    const save = (name, bytes) => {
      download(name, bytes);
      dispatchEvent(new Event("pidlab-downloaded"));
    };
    // Leaving the name's field has the box drawn again, which would swallow the click.
    const pressed = (event) => {
      if (el.closest(".pidlab-progress")?.contains(event.target.closest?.("a[download]")))
        event.preventDefault();
    };
    const clicked = (event) => {
      const root = el.closest(".pidlab-progress"),
        button = event.target.closest?.("a[download], [data-do]");
      if (!root?.contains(button)) return;
      event.preventDefault();
      isInUse = true;
      ask({ do: button.dataset.do ?? "download", name: root.querySelector("input").value });
      if (!button.download) return;
      const bytes = Uint8Array.from(atob(button.href.split(",")[1]), (letter) =>
        letter.charCodeAt(0),
      );
      clearTimeout(fallback);
      fallback = setTimeout(save, PATIENCE, button.download, bytes);
    };
    const received = (news) => {
      clearTimeout(fallback);
      // A tab's drafts and its laboratory book have the name too.
      if (!news.isForgotten) return;
      forgetAll("pidlab-note ");
      forgetAll(notesOf(news.student) + (window.pidlabSite?.folder ?? ""), "localStorage");
      if (window.pidlabSite)
        forgetAll(`pidlab-code-1 ${window.pidlabSite.folder} `, "localStorage");
      dispatchEvent(new Event("pidlab-forgotten"));
    };
    addEventListener("mousedown", pressed, { signal: ending.signal });
    addEventListener("click", clicked, { signal: ending.signal });
    addEventListener("focus", () => ask({ do: "refresh" }), { signal: ending.signal });
    model.on("msg:custom", received);
    const stopReceiving = receiveFiles(model, () => isInUse, save);
    return () => {
      ending.abort();
      stopReceiving();
      model.off("msg:custom", received);
    };
  },
});
