// A chosen scenario file is sent as text with the rest of the form.
const picker = document.getElementById("scenario-file");

function decode(bytes) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

picker?.addEventListener("change", async () => {
  const { scenario, scenario_file: text } = picker.form.elements;
  const [file] = picker.files;
  scenario.disabled = Boolean(file);
  // A blank is not sent, and an empty file must be refused, not replaced by the scenario in the list.
  text.value = file ? decode(new Uint8Array(await file.arrayBuffer())).trim() || "#" : "";
});
