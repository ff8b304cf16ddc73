// Plays each alarm, and says in the strip when it could not.
// A browser keeps a page mute until it is touched, and an iPhone mutes it again after a call or a locked screen.

/** How long a browser has to start its audio. An alarm is not played later than this. */
const START_MS = 1000;

const root = document.documentElement;
/** @type {AudioContext | undefined} */
let audio;
let everTouched = false;
/** Whether the page has been touched since the sound last worked. */
let touched = false;
let checking = 0;

function show() {
  if (audio?.state === "running") touched = false;
  root.dataset.sound = audio?.state === "running" ? "on" : touched ? "broken" : "off";
}

/** Resolves to the audio once it runs, or to nothing if it does not start in time. */
async function started() {
  clearTimeout(checking);
  checking = setTimeout(show, START_MS);
  try {
    if (!audio || audio.state === "closed") {
      audio = new AudioContext();
      audio.addEventListener("statechange", show);
    }
    if (audio.state !== "running") await Promise.race([audio.resume(), new Promise((resolve) => setTimeout(resolve, START_MS))]);
  } catch {
    // The strip says so.
  }
  return audio?.state === "running" ? audio : undefined;
}

async function play() {
  if (everTouched) navigator.vibrate?.([150, 80, 150]);
  const running = await started();
  if (!running) return;
  for (const start of [0, 0.25]) {
    const tone = new OscillatorNode(running, { frequency: 880 });
    tone.connect(new GainNode(running, { gain: 0.2 })).connect(running.destination);
    tone.start(running.currentTime + start);
    tone.stop(running.currentTime + start + 0.15);
  }
}

function unlock() {
  everTouched = true;
  touched = audio?.state !== "running";
  started();
}

if (document.querySelector(".board:not(.home)")) {
  // Browsers differ in which of these lets sound start.
  for (const gesture of ["pointerup", "touchend", "click", "keydown"]) addEventListener(gesture, unlock, true);
  document.addEventListener("visibilitychange", () => document.hidden || started());
  document.addEventListener("mci:alarm", play);
  document.getElementById("test-sound")?.addEventListener("click", play);
  started();
}
