// A menu of the page's sections; and for the printer, every fold open and the page light.
(() => {
  const menu = document.getElementById("sections"),
    list = menu.querySelector("ul");
  const entry = (text, href) => {
    const link = Object.assign(document.createElement("a"), { textContent: text, href });
    list.appendChild(document.createElement("li")).append(link);
  };
  const headings = document.querySelectorAll("#rendered_cells h2[id]");
  for (const heading of headings)
    entry(heading.textContent.replace(/[¶$_]/g, ""), `#${heading.id}`);
  const { frontPage } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  entry("All lessons", frontPage);
  menu.hidden = headings.length < 2;
  const close = () => {
    menu.firstChild.open = false;
  };
  addEventListener("click", ({ target }) => target.closest("#sections summary") || close());
  menu.addEventListener("keydown", ({ key }) => key === "Escape" && close());

  let closed = [],
    wasLight = "true";
  addEventListener("beforeprint", () => {
    closed = [...document.querySelectorAll("#rendered_cells details:not([open])")];
    for (const fold of closed) fold.open = true;
    [wasLight, document.body.dataset.jpThemeLight] = [document.body.dataset.jpThemeLight, "true"];
  });
  addEventListener("afterprint", () => {
    for (const fold of closed) fold.open = false;
    document.body.dataset.jpThemeLight = wasLight;
  });
})();
