document.querySelector("[data-print-cards]").addEventListener("click", () => print());
