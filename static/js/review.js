// The replay's slider, and the report's Print button.
import { toast } from "./toast.js";

const STEP_MS = 600;

const slider = document.querySelector("#replay input");
const play = document.querySelector("[data-play]");
const moment = document.getElementById("moment");
let fetching = false;
let playing = null;

function stop() {
  clearInterval(playing);
  playing = null;
  play.ariaPressed = "false";
}

/** One request at a time, and always for where the slider is now. */
async function show() {
  if (fetching) return;
  fetching = true;
  try {
    while (moment.firstElementChild.dataset.minute !== slider.value) {
      const response = await fetch(`${location.pathname}/moment?minute=${slider.value}`, { redirect: "error" });
      if (!response.ok) throw new Error("refused");
      await htmx.swap({ text: await response.text(), target: moment, swap: "innerMorph", sourceElement: moment });
      slider.ariaValueText = moment.querySelector(".time").textContent;
    }
    history.replaceState(null, "", `?minute=${slider.value}`);
  } catch {
    stop();
    slider.value = moment.firstElementChild.dataset.minute;
    toast("No answer from the server.", { failed: true });
  }
  fetching = false;
}

function move(minutes) {
  slider.valueAsNumber += minutes;
  if (slider.value === slider.max) stop();
  show();
}

function start() {
  if (slider.value === slider.max) move(-slider.max);
  play.ariaPressed = "true";
  playing = setInterval(() => fetching || move(1), STEP_MS);
}

slider?.addEventListener("input", show);
document.addEventListener("click", ({ target: { dataset } }) => {
  if ("printReport" in dataset) print();
  else if ("play" in dataset) playing ? stop() : start();
  else if ("minutes" in dataset) move(Number(dataset.minutes));
});
