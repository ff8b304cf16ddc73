// A hospital's board has no roster, so with no signal its dialogs are filled from the rows on the board.

/** @param {string | number} id */
const rowOf = (id) => document.getElementById(`arrived-${id}`) ?? document.getElementById(`coming-${id}`);

/** @param {string | number} id */
export const labelOnBoard = (id) => rowOf(id)?.querySelector(".tag")?.textContent ?? undefined;

/**
 * @param {DocumentFragment} form
 * @param {string} id
 */
export function namePatient(form, id) {
  form.querySelector("h2")?.append(` ${labelOnBoard(id) ?? "this patient"}`);
}

/** Those who have arrived and not left, and those whose arrival is waiting to be sent. */
function present() {
  const rows = document.querySelectorAll('li[id^="arrived-"]:not([data-gone]), li[id^="coming-"][data-local-unsent]');
  return [...rows].filter((row) => !/Transferred|died|discharged/.test(row.getAttribute("data-local-unsent") ?? "")).map((row) => row.id.replace(/\D+/, ""));
}

/**
 * @param {DocumentFragment} form
 * @param {string} _hospital
 * @param {URLSearchParams} query
 */
export function offerTransfer(form, _hospital, query) {
  const one = query.get("patient");
  for (const id of one ? [one] : present()) {
    const box = Object.assign(document.createElement("input"), { type: "checkbox", name: "patient_ids[]", value: id, checked: id === one });
    box.dataset.kind = "number";
    const choice = Object.assign(document.createElement("label"), { className: "check" });
    choice.append(box, Object.assign(document.createElement("span"), { textContent: labelOnBoard(id) ?? "This patient" }));
    form.querySelector(".picker")?.append(choice);
  }
  const hospitals = document.querySelectorAll("#known-hospitals option:not([value=''])");
  form.querySelector("select")?.append(...[...hospitals].map((each) => each.cloneNode(true)));
}
