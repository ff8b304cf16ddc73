// The parts of an import's preview.

import { button, make, mark } from "../elements.js";

export const FATES = { ask: "To decide", add: "New", update: "Updated", unchanged: "Already here", skip: "Left out", filtered: "Outside the area" };

export const figure = (count) => count.toLocaleString("en-US");
export const tickable = (line) => line.fate === "add" || line.fate === "update";

function select(label, blank, choices, chosen, dataset) {
  const options = Object.entries(choices).map(([value, text]) => new Option(text, value, false, value === chosen));
  return make("select", { ariaLabel: label, dataset }, new Option(blank, ""), ...options);
}

export function columnField({ title, field, sample }, column, fields) {
  const choice = select(`Column ${title}`, "Not used", fields, field, { column });
  return make("div", { className: "field" }, make("label", {}, make("span", {}, title), choice), make("small", {}, sample));
}

export function fateButton(fate, count, shown) {
  return button(`${FATES[fate] ?? "All"} ${figure(count)}`, { ariaPressed: String(fate === shown), dataset: { fate } });
}

export function lineRow(line, { leftOut, decisions }) {
  const { row, label, category, detail, reason, fate, choices } = line;
  const tick = make("input", { type: "checkbox", disabled: !tickable(line), checked: tickable(line) && !leftOut.has(row), dataset: { row } });
  const heading = make("span", { className: "line" }, make("b", {}, label), category && mark(category), make("span", { className: "age" }, `${FATES[fate]} · row ${row}`));
  const text = make("span", { className: "wide" }, heading, detail && make("small", {}, detail), reason && make("small", { className: "why" }, reason));
  const blank = fate === "ask" ? "Decide, or it is left out" : "Not decided";
  const decision = Object.keys(choices).length > 0 && select(`Decision for row ${row}`, blank, choices, decisions[row], { decides: row });
  return make("li", { className: fate }, make("label", {}, tick, text), decision);
}

export function resultLines({ skipped, notes }) {
  const rows = new Map();
  for (const { row, reason } of skipped) (rows.get(reason) ?? rows.set(reason, []).get(reason)).push(row);
  const some = (all) => all.slice(0, 20).join(", ") + (all.length > 20 ? ` and ${figure(all.length - 20)} more` : "");
  return [...notes, ...[...rows].map(([reason, all]) => `Row ${some(all)}: ${reason}`)].map((text) => make("li", {}, text));
}
