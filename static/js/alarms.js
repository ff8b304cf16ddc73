// Each word of a `data-alarm` sounds once, when it first appears. A reconnect or a reload sounds nothing again.

const alarms = () => [...document.querySelectorAll("[data-alarm]")].flatMap((element) => element.dataset.alarm.trim().split(" "));
const heard = new Set(alarms());
let audio;

// A browser allows sound only after the page has been touched.
for (const gesture of ["pointerup", "keydown"]) addEventListener(gesture, () => (audio ??= new AudioContext()), { once: true });

function sound() {
  document.dispatchEvent(new Event("mci:alarm"));
  if (!audio) return;
  navigator.vibrate?.([150, 80, 150]);
  for (const start of [0, 0.25]) {
    const tone = new OscillatorNode(audio, { frequency: 880 });
    tone.connect(new GainNode(audio, { gain: 0.2 })).connect(audio.destination);
    tone.start(audio.currentTime + start);
    tone.stop(audio.currentTime + start + 0.15);
  }
}

document.addEventListener("htmx:ws:after:message:incoming", () => {
  const fresh = alarms().filter((key) => !heard.has(key));
  for (const key of fresh) heard.add(key);
  if (fresh.length) sound();
});
