// A chosen scenario file is sent as text with the rest of the form.
import { clearErrors, showError } from "../forms.js";

const picker = document.getElementById("scenario-file");
const NOT_UTF_8 = "This file is not in UTF-8. Save it as plain text in UTF-8, and choose it again.";

function decode(bytes) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
}

picker?.addEventListener("change", async () => {
  const { scenario, scenario_file: text } = picker.form.elements;
  const [file] = picker.files;
  scenario.disabled = Boolean(file);
  clearErrors(picker.form);
  picker.setCustomValidity("");
  try {
    // A blank is not sent, and an empty file must be refused, not replaced by the scenario in the list.
    text.value = file ? decode(new Uint8Array(await file.arrayBuffer())).trim() || "#" : "";
  } catch {
    picker.setCustomValidity(NOT_UTF_8);
    showError(picker.form, picker, NOT_UTF_8);
  }
});
