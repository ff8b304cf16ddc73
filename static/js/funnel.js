// A phone that reloads stays at its funnel point. Otherwise its next patients would get no number.

const key = `funnel-${document.body.dataset.incident}`;
try {
  const chosen = document.getElementById(`funnel-${sessionStorage.getItem(key)}`);
  if (chosen) chosen.selected = true;
  document.addEventListener("change", ({ target }) => target.id === "funnel" && sessionStorage.setItem(key, target.value));
} catch {
  // Storage is switched off: the choice lasts for this page only.
}
