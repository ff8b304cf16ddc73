document.querySelector("[data-print-form]").addEventListener("click", () => print());
