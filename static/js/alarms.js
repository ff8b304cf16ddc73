// Each word of a `data-alarm` sounds once, when it first appears. A reconnect or a reload sounds nothing again.
import "./sound.js";

const alarms = () => [...document.querySelectorAll("[data-alarm]")].flatMap((element) => element.dataset.alarm.trim().split(" "));
const heard = new Set(alarms());

function sound() {
  document.dispatchEvent(new Event("mci:alarm"));
}

document.addEventListener("htmx:ws:after:message:incoming", () => {
  const fresh = alarms().filter((key) => !heard.has(key));
  for (const key of fresh) heard.add(key);
  if (fresh.length) sound();
});
