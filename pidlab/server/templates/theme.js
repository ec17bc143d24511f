// The address, or else the reader's last choice, or else the system decides between light and dark.
(() => {
  const button = document.getElementById("theme");
  const show = (dark) => {
    document.body.classList.toggle("theme-dark", dark);
    document.body.classList.toggle("theme-light", !dark);
    document.body.dataset.jpThemeLight = !dark;
    document.documentElement.style.colorScheme = dark ? "dark" : "light";
    button.setAttribute("aria-pressed", dark);
  };
  const choose = (theme) => {
    show(theme === "dark");
    localStorage.setItem("pidlab-theme", theme);
  };
  button.onclick = () => choose(document.body.classList.contains("theme-dark") ? "light" : "dark");
  show(matchMedia("(prefers-color-scheme: dark)").matches);
  try {
    const asked =
      new URLSearchParams(location.search).get("theme") ?? localStorage.getItem("pidlab-theme");
    if (asked) choose(asked);
  } catch {
    // storage is blocked, so the choice lasts for this page only
  }
})();
