// The dialogs that the page can draw by itself with no signal, from `templates/stand_ins.html` and the roster.
import { button, make, mark } from "../elements.js";
import { everyone, findById } from "../roster.js";
import { namePatient, offerTransfer } from "./at-hospital.js";
import { tourniquetFlags } from "./tourniquets.js";

const STAGES = { scene: "At the scene", treatment: "In treatment", loaded: "Loaded", en_route: "En route", arrived: "Arrived", released: "Left without transport" };

const areaId = Number(new URLSearchParams(location.search).get("area_id")) || null;
const tagOf = (patient) => make("span", {}, make("b", { className: "tag" }, patient.label), patient.child && " ", patient.child && make("span", { className: "flag child" }, "Child"));
const atScene = (patient) => ["scene", "treatment"].includes(patient.status);

function aim(form, id) {
  for (const element of form.querySelectorAll("[data-action]")) element.dataset.action = element.dataset.action.replace("ID", id);
}

function patientForm(form, id) {
  const patient = findById(id);
  const note = patient.conflict ? "This tag was entered twice. It may be two people, so the more urgent color stands." : patient.unsent && "With entries that are waiting to be sent.";
  form.querySelector("h2").append(` ${patient.label}`);
  form.querySelector("#patient-now > p").append(mark(patient.category), ` ${STAGES[patient.status]}`, ...tourniquetFlags(patient), note ? make("small", {}, note) : "");
  aim(form, patient.id);
  for (const element of form.querySelectorAll("[data-guide]")) element.dataset.patient = patient.id;
  const receive = form.querySelector('[data-action="treatment/admit"]');
  if (receive && patient.status === "scene") receive.dataset.body = JSON.stringify({ patient_ids: [patient.id], area_id: areaId });
  else receive?.remove();
  if (!atScene(patient)) form.querySelector('[data-action$="/ready"]')?.remove();
  const carried = !atScene(patient) && patient.status !== "released";
  if (patient.category === "black" && !carried) form.querySelector("#stand-in-leaving")?.remove();
  form.querySelector(carried ? "#stand-in-leaving" : "#stand-in-transfer")?.remove();
  if (form.querySelector("#stand-in-transfer")) listHospitals(form);
}

function findForm(form) {
  const row = (patient) => {
    const open = button(make("span", { className: "line" }, tagOf(patient), " ", mark(patient.category)), { className: "open", dataset: { dialog: `patient/${patient.id}` } });
    open.append(make("small", {}, STAGES[patient.status]));
    return make("li", { dataset: { find: [patient.label, ...patient.tags].join(" ") } }, open);
  };
  form.querySelector("ol").append(...everyone().reverse().map(row));
}

function addForm(form) {
  if (areaId) form.querySelector("form").append(make("input", { type: "hidden", name: "area_id", value: areaId, dataset: { kind: "number" } }));
}

function departureForm(form) {
  const choice = (patient) =>
    make("label", { className: "check" }, make("input", { type: "checkbox", name: "patient_ids[]", value: patient.id, dataset: { kind: "number" } }), make("span", {}, mark(patient.category), " ", tagOf(patient)));
  form.querySelector(".picker").append(...everyone().filter(atScene).map(choice));
  listHospitals(form);
}

function destinationForm(form, id) {
  aim(form, id);
  listHospitals(form);
}

function loadForm(form, id) {
  aim(form, id);
  const units = form.querySelector("[name=unit_id]");
  const staged = [...document.querySelectorAll('input[form="load"][name=unit_id]')];
  if (staged.length) units.replaceChildren(units.options[0], ...staged.map((each) => new Option(each.dataset.label, each.value)));
}

/** The status board is newer than the page's own copy of the form. */
function listHospitals(form) {
  const hospitals = form.querySelector("[name=hospital_id]");
  const listed = [...document.querySelectorAll('input[form="load"][name=hospital_id]')];
  if (listed.length) hospitals.replaceChildren(hospitals.options[0], ...listed.map((each) => new Option(each.dataset.label, each.value)));
}

function ownPatientForm(form, id) {
  for (const element of form.querySelectorAll("[data-action], [data-dialog]")) {
    const name = "action" in element.dataset ? "action" : "dialog";
    element.dataset[name] = element.dataset[name].replace("ID", id);
  }
  namePatient(form, id);
}

const FILLERS = { outcome: ownPatientForm, own_patient: ownPatientForm, transfer: offerTransfer, patient: patientForm, find: findForm, add_patient: addForm, departure: departureForm, destination: destinationForm, load: loadForm };

/** Null if there is none for this path. `unsent()` says that the server's own would lack what this device knows. */
export function standIn(path) {
  const [name, id] = path.split("?")[0].split("/");
  const template = document.getElementById(`stand-in-${name}`);
  if (!template || (name === "patient" && !findById(id))) return null;
  return {
    unsent: () => name === "patient" && Boolean(findById(id)?.unsent),
    draw() {
      const form = template.content.cloneNode(true);
      FILLERS[name](form, id, new URLSearchParams(path.split("?")[1]));
      form.querySelector("header").dataset.standIn = "";
      return form;
    },
  };
}
