// Not a module, so that it runs before the first paint and night never flashes white.
(() => {
  const root = document.documentElement;
  root.dataset.loading = ""; // Until main.js has run, a tap on a button would do nothing and say nothing.
  try {
    root.dataset.theme = localStorage.getItem("theme") ?? "day";
  } catch {
    root.dataset.theme = "day";
  }
  document.addEventListener("click", (event) => {
    if (!event.target.closest("[data-theme-switch]")) return;
    root.dataset.theme = root.dataset.theme === "night" ? "day" : "night";
    try {
      localStorage.setItem("theme", root.dataset.theme);
    } catch {
      // Storage is switched off: the choice lasts for this page only.
    }
  });
})();
