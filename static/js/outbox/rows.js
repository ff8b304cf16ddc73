// One outbox entry as a row of a list.
import { explain, fieldOf } from "../api.js";
import { wallTime } from "../clock.js";
import { button, capital, make, mark } from "../elements.js";
import { reasonButtons } from "../reasons.js";
import { clashOf } from "../roster.js";
import { discardButton, isLostForGood } from "./lost-rows.js";
import { drop, entries, isStored, sendAgain, takeBack } from "./queue.js";
import { whyDelayed } from "./resending.js";
import { flush, isHeld } from "./sender.js";
import { mayRead, whereFor } from "./sight.js";

const { opened } = document.body.dataset;

function heading(entry, note) {
  if (!mayRead(entry)) return make("span", { className: "wide" }, whereFor(entry), make("small", {}, note));
  const colour = entry.makes === "patient" || entry.category ? mark(entry.category) : "";
  const where = entry.opened === opened ? "" : " · in another incident";
  return make("span", { className: "wide" }, colour, " ", entry.summary ?? entry.label, make("small", {}, `${wallTime(entry.stamp.server)}${where} · ${note}`));
}

export const savedRow = (entry) => make("li", {}, heading(entry, isLostForGood(entry) ? "Lost in a restore. Enter it again" : entry.takenBack ? "Saved, then undone" : "Saved"));

export function waitingRow(entry, ...more) {
  const note = !isStored(entry) ? "NOT stored: keep this page open" : isHeld(entry, entries()) ? "Waits for an earlier entry" : (whyDelayed(entry) ?? "Waiting");
  if (!mayRead(entry)) return make("li", {}, heading(entry, note));
  const clash = entry.opened === opened && clashOf(entry);
  const warning = clash && make("b", { className: "clash" }, `${entry.category === clash.category ? "" : `Stays ${clash.category}. `}This tag may be on two people.`);
  const undo = button("Undo", { ariaLabel: `Undo ${entry.label}`, onclick: () => takeBack(entry.key) });
  return make("li", {}, heading(entry, note), ...more, undo, warning);
}

const valueAt = (body, name) => name.split(".").reduce((value, part) => value?.[part], body);
const spoken = (name) => capital(name.split(".").at(-1).replace(/_years$/, "").replaceAll("_", " "));

/** Everything that was entered, so that it can be copied before it is thrown away. */
function contents(body) {
  const flat = Object.entries({ ...body, ...body.vitals }).filter(([name, value]) => value && !/^(vitals|findings|warnings)$|_ids?$/.test(name));
  return flat.filter(([, value]) => String(value)).map(([name, value]) => (value === true ? spoken(name) : `${spoken(name)}: ${value}`)).join(" · ");
}

/** A box for each field that the server complained of. Left blank, the field is left out. */
function boxes({ body, refusal }) {
  const named = Array.isArray(refusal.detail) ? refusal.detail.map(fieldOf) : [];
  const names = refusal.warnings ? ["override_reason"] : [...new Set(named)].filter((name) => name && !/_ids?$|^occurred_at$/.test(name) && typeof valueAt(body, name) !== "object");
  return names.map((name) => {
    const input = make("input", { name, value: valueAt(body, name) ?? "", autocomplete: "off", required: name === "override_reason" });
    return make("div", { className: "field" }, make("label", {}, make("span", {}, name === "override_reason" ? "Reason for going ahead" : spoken(name)), input));
  });
}

function corrected({ body, refusal }, form) {
  const copy = structuredClone(body);
  if (refusal.others) copy.patient_ids = refusal.others;
  const faulted = Array.isArray(refusal.detail) ? refusal.detail.map(fieldOf) : [];
  // A closed area or funnel point must not cost the patient their record.
  for (const name of ["area_id", "funnel_id", "occurred_at"]) if (faulted.includes(name)) delete copy[name];
  for (const { name, value } of form.querySelectorAll("input")) {
    const [outer, inner] = name.split(".");
    const numeric = /^(vitals\.|age_years|count|untriaged|ribbon_number)/.test(name) && /^\d+(\.\d+)?$/.test(value.trim());
    (inner ? copy[outer] : copy)[inner ?? outer] = value.trim() === "" ? undefined : numeric ? Number(value) : value.trim();
  }
  return copy;
}

export function refusedRow(entry) {
  const discard = discardButton("Throw away", () => drop(entry.key));
  if (!mayRead(entry)) return make("div", { className: "notice", dataset: { key: entry.key } }, make("p", {}, heading(entry, "Not saved. Open that board to correct it")), make("div", { className: "buttons" }, discard));
  const form = make(
    "form",
    { className: "notice", dataset: { key: entry.key } },
    make("p", {}, heading(entry, "Not saved")),
    make("p", { className: "error" }, explain(entry.refusal)),
    make("small", {}, contents(entry.body)),
    ...boxes(entry),
    make("div", { className: "buttons" }, make("button", { className: "primary" }, entry.refusal.warnings ? "Go ahead" : "Send again"), discard),
  );
  if (entry.refusal.warnings) form.querySelector(".field").before(reasonButtons(form.elements.override_reason, entry.path));
  form.onsubmit = (event) => {
    event.preventDefault();
    sendAgain(entry.key, corrected(entry, form)).then(flush);
  };
  return form;
}
