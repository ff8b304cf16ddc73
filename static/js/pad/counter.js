// The buttons on either side of a group's count. Here every tap counts, however quick.

document.addEventListener("click", ({ target }) => {
  const step = target instanceof Element ? target.closest(".counter [data-step]") : null;
  const box = step?.parentElement?.querySelector("input");
  if (step && box) box.value = String(Math.max(1, (Number(box.value) || 0) + Number(step.getAttribute("data-step"))));
});
