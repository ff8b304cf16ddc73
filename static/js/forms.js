// A form as the JSON that the API takes, and the API's complaints beside the fields they are about.
//
// A control's name is its field: `a.b` nests and `a[]` collects ticked boxes. `data-kind` converts its value.
// A PATCH form sends only what its user changed, so a stale form overwrites nothing.
// Any other form sends null for the fields in its `data-if-changed` that its user left alone.
// A form is never redrawn, so a failed save keeps everything that was typed.

import { explain, fieldOf } from "./api.js";
import { serverTime } from "./clock.js";
import { withoutOverrides } from "./legible.js";

const numeric = (text) => (/^-?(\d+[.,]?\d*|[.,]\d+)$/.test(text) && !/,\d{3}$/.test(text) ? Number(text.replace(",", ".")) : text);

// What is not a number is sent as it stands, for the server to refuse beside its field.
const KINDS = {
  number: numeric,
  age: (text) => (/^\d{1,2} ?mo(s|nths?)?\.?$/i.test(text) ? Math.round(parseInt(text, 10) / 0.12) / 100 : numeric(text)),
  list: (text) => text.split(/[,;]/).map((each) => each.trim()).filter(Boolean),
  "minutes-ago": (text) => (/^\d{1,5}$/.test(text) ? serverTime(Number(text)) : text),
};

function valueOf(control) {
  if (control.dataset.kind === "zone") return Intl.DateTimeFormat().resolvedOptions().timeZone ?? null;
  const text = control.type === "password" ? control.value : withoutOverrides(control.value).trim();
  return text === "" ? null : (KINDS[control.dataset.kind]?.(text) ?? text);
}

const ticks = (control) => control.type === "checkbox" || control.type === "radio";

function changed(control) {
  if (ticks(control)) return control.checked !== control.defaultChecked;
  if (control.options) return [...control.options].some((option) => option.selected !== option.defaultSelected);
  return control.value !== control.defaultValue;
}

const fieldsOf = (form) => [...form.elements].filter((control) => control.name && control.matches("input, select"));

export function read(form) {
  const patch = form.dataset.method === "PATCH";
  const controls = fieldsOf(form);
  const edited = new Set(controls.filter(changed).map((control) => control.name));
  const body = {};
  for (const control of controls.filter((each) => !patch || edited.has(each.name))) {
    const [name, inner] = control.name.replace("[]", "").split(".");
    if (control.name.endsWith("[]")) {
      body[name] ??= [];
      if (control.checked) body[name].push(valueOf(control));
    } else if (control.type === "checkbox") {
      body[name] = control.checked;
    } else if ((control.checked || !ticks(control)) && (patch || valueOf(control) !== null)) {
      (inner ? (body[name] ??= {}) : body)[inner ?? name] = valueOf(control);
    }
  }
  for (const name of form.dataset.ifChanged?.split(" ") ?? []) if (!edited.has(name)) body[name] = null;
  return body;
}

export const hasTyping = (form) => fieldsOf(form).some(changed);

// A list says how many items it was read as, because a missing comma joins two of them.
document.addEventListener("input", ({ target }) => {
  const output = target.form?.querySelector(`output[data-counts="${CSS.escape(target.name)}"]`);
  const items = output && KINDS.list(target.value);
  if (items) output.value = items.length ? `${items.length} to send: ${items.join(" · ")}` : "";
});

/** After a save: an edit's values become its starting point, and any other form is emptied. */
export function settle(form) {
  if (form.dataset.method !== "PATCH") return form.reset();
  for (const control of fieldsOf(form)) {
    if (ticks(control)) control.defaultChecked = control.checked;
    else if (control.options) for (const option of control.options) option.defaultSelected = option.selected;
    else control.defaultValue = control.value;
  }
}

export function clearErrors(form) {
  for (const error of form.querySelectorAll(".error")) error.remove();
  for (const control of form.elements) {
    control.removeAttribute("aria-invalid");
    control.closest(".field")?.querySelector(".error")?.remove(); // A control may sit outside its form.
  }
}

export const errorLine = (text) => Object.assign(document.createElement("p"), { className: "error", role: "alert", textContent: text });

export function showError(form, control, text) {
  const message = errorLine(text);
  (control?.closest(".field") ?? form).append(message);
  control?.setAttribute("aria-invalid", "true");
  message.scrollIntoView({ block: "nearest" });
}

export function showErrors(form, data) {
  if (!Array.isArray(data.detail)) return showError(form, null, data.detail);
  for (const problem of data.detail) {
    const control = fieldsOf(form).find((each) => each.name.replace("[]", "") === fieldOf(problem));
    const minutes = control?.dataset.kind === "minutes-ago";
    if (control?.closest(".field")) showError(form, control, minutes ? "Enter a whole number of minutes" : problem.msg);
    else showError(form, null, explain({ detail: [problem] }));
  }
  form.querySelector("[aria-invalid]")?.focus();
}
