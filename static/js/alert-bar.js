// The alert bar shows the worst alert. Its count, or a tap on its words, opens it to show them all.

const OPEN = "data-local-open";
const bar = document.querySelector(".alerts");
const shut = () => bar?.removeAttribute(OPEN);

bar?.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  if (target.closest("#more-alerts")) bar.toggleAttribute(OPEN);
  else if (target.closest("p")) bar.setAttribute(OPEN, "");
});

document.addEventListener("keydown", ({ key }) => key === "Escape" && shut());
// Or the next alert, whenever it came, would open the whole list.
document.addEventListener("htmx:ws:after:message:incoming", () => bar?.querySelector(".alert") || shut());
