// The import page. The server keeps nothing between requests: each sends the file and all that was decided.

import { explain, newKey, send } from "../api.js";
import { make } from "../elements.js";
import { FATES, columnField, fateButton, figure, lineRow, resultLines, tickable } from "./drawing.js";
import { abandon, transfer } from "./transfer.js";

const PAGE_ROWS = 100;
const main = document.querySelector(".importing");
const { route, maxBytes, tooBig } = main.dataset;
const part = (id) => document.getElementById(id);
const [form, footer] = [part("source"), main.querySelector("footer")];
let state;

function options() {
  const chosen = { columns: state.columns, decisions: state.decisions };
  for (const [name, text] of new FormData(form)) {
    if (name === "file" || !text.trim()) continue;
    const number = form.elements[name].dataset?.kind === "number" ? Number(text.replace(",", ".")) : NaN;
    chosen[name] = Number.isFinite(number) ? number : text;
  }
  return chosen;
}

function complain(problem) {
  Object.assign(part("problem"), { textContent: problem ?? "", hidden: !problem });
  if (problem) part("problem").scrollIntoView({ block: "nearest" });
}

// A decided row stays where it was, so that the list does not move under the next decision.
const inGroup = (line, fate) => !fate || line.fate === fate || (fate === "ask" && Object.keys(line.choices).length > 0);

function matching() {
  const wanted = part("find").value.toLowerCase().split(/\s+/);
  const found = (line) => wanted.every((word) => `${line.label} ${line.detail} ${line.reason}`.toLowerCase().includes(word));
  return state.rows.filter((line) => inGroup(line, state.fate) && (state.fate || line.fate !== "filtered") && found(line));
}

function drawPlan() {
  const count = (fate) => state.rows.filter((line) => line.fate === fate && !state.leftOut.has(line.row)).length;
  const undecided = count("ask") ? `, ${figure(count("ask"))} undecided and left out` : "";
  part("plan").textContent = `${figure(count("add"))} to add, ${figure(count("update"))} to update${undecided}`;
  state.key = newKey();
}

function drawLines() {
  const count = (fate) => state.rows.filter((line) => (fate ? inGroup(line, fate) : line.fate !== "filtered")).length;
  part("fates").replaceChildren(...["", ...Object.keys(FATES).filter(count)].map((fate) => fateButton(fate, count(fate), state.fate)));
  const lines = matching();
  const rows = lines.slice(0, state.shown).map((line) => lineRow(line, state));
  part("lines").replaceChildren(...(rows.length ? rows : [make("li", {}, make("p", { className: "empty" }, "No rows to show."))]));
  Object.assign(part("more"), { hidden: lines.length <= state.shown, textContent: `Show more (${figure(lines.length - state.shown)} left)` });
  drawPlan();
}

function drawColumns({ columns, fields, problem }) {
  const [summary, grid] = part("columns").children;
  summary.textContent = `Columns: ${columns.filter((each) => each.field).length} of ${columns.length} used. Check or change them`;
  grid.replaceChildren(...columns.map((each, column) => columnField(each, column, fields)));
  part("columns").hidden = false;
  part("columns").open ||= Boolean(problem);
}

async function preview() {
  footer.hidden = false;
  const answer = await transfer(`${route}/preview`, { file: state.file, options: options(), doing: "Checking the rows" });
  if (!answer) return;
  const { data, problem = data.problem } = answer;
  const focused = document.activeElement.ariaLabel;
  part("preview").hidden = footer.hidden = Boolean(problem);
  complain(problem);
  if (!data) return;
  state.rows = data.rows;
  if (!problem) state.fate = [state.fate ?? "ask", ""].find((fate) => data.rows.some((line) => inGroup(line, fate)));
  part("notes").replaceChildren(...data.notes.slice(0, 8).map((note) => make("li", {}, note)));
  drawColumns(data);
  drawLines();
  [...main.querySelectorAll("select")].find((each) => each.ariaLabel === focused)?.focus({ preventScroll: true });
}

async function choose(file) {
  abandon();
  state = null;
  for (const each of [part("preview"), part("result"), part("columns"), footer]) each.hidden = true;
  complain(file?.size > Number(maxBytes) ? tooBig : null);
  if (!file || file.size > Number(maxBytes)) return;
  // A copy, because a browser will not send a file again once it has been edited.
  const copy = new File([await file.arrayBuffer()], file.name);
  state = { file: copy, columns: {}, decisions: {}, leftOut: new Set(), rows: [], shown: PAGE_ROWS };
  preview();
}

async function save() {
  const chosen = { ...options(), leave_out: [...state.leftOut] };
  form.inert = part("preview").inert = true;
  const { data, problem, entry, epoch } = await transfer(route, { file: state.file, options: chosen, key: state.key, doing: "Importing" });
  form.inert = part("preview").inert = false;
  if (problem) return complain(problem);
  form.elements.file.value = "";
  await choose(null);
  const [heading, , list] = part("result").firstElementChild.children;
  heading.textContent = `Imported: ${figure(data.added)} added, ${figure(data.updated)} updated, ${figure(data.unchanged)} already here, ${figure(data.skipped.length)} left out`;
  list.replaceChildren(...resultLines(data));
  const undoing = { path: route.replace(/\w+\/import$/, `log/${entry}/undo`), body: { epoch }, key: newKey() };
  Object.assign(part("undo"), { hidden: !data.undoable, onclick: () => undo(undoing, heading, list) });
  part("result").hidden = false;
  heading.focus();
}

async function undo(request, heading, list) {
  const answer = await send(request);
  complain(answer.ok ? null : explain(answer.data));
  if (!answer.ok) return;
  heading.textContent = "The import was undone";
  list.replaceChildren();
  part("undo").hidden = true;
}

const tick = (row, ticked) => state.leftOut[ticked ? "delete" : "add"](row);

main.addEventListener("change", ({ target }) => {
  const { row, column, decides } = target.dataset;
  if (target.name === "file") return choose(target.files[0]);
  if (!state || target.id === "find") return;
  if (row) {
    tick(Number(row), target.checked);
    return drawPlan();
  }
  if (column) state.columns[column] = target.value || null;
  if (decides) state.decisions[decides] = target.value || undefined;
  preview();
});

main.addEventListener("click", ({ target }) => {
  const { fate, tick: ticking } = target.dataset;
  if (target.id === "import") return save();
  if (fate !== undefined) Object.assign(state, { fate, shown: PAGE_ROWS });
  else if (ticking) for (const line of matching().filter(tickable)) tick(line.row, ticking === "all");
  else if (target.id === "more") state.shown += PAGE_ROWS * 5;
  else return;
  drawLines();
  if (fate !== undefined) main.querySelector('[aria-pressed="true"]').focus();
});

part("find").addEventListener("input", drawLines);
form.addEventListener("submit", (event) => event.preventDefault());
