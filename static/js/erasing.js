// After an erasure the page is drawn again, unless the database's files still need rewriting.

import { showError } from "./forms.js";

const BUSY = "The names are erased, but the database was too busy to rewrite its files, which may hold traces. Erase again.";

for (const form of document.querySelectorAll("form[data-erases]")) {
  form.addEventListener("mci:saved", (event) => {
    event.preventDefault();
    if (event.detail.data.scrubbed) location.reload();
    else showError(form, null, BUSY);
  });
}
