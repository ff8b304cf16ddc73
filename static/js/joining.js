// Keeps the address on the command board current, since a hotspot may be switched on at any time.

const RECHECK_MS = 10_000;
const panel = document.getElementById("address");
const gist = (element) => element.textContent.replace(/\s/g, "");

async function recheck() {
  try {
    const path = `/incidents/${document.body.dataset.incident}/command/address`;
    const response = await fetch(path, { redirect: "manual", signal: AbortSignal.timeout(8000) });
    if (!response.ok) return;
    const { body } = new DOMParser().parseFromString(await response.text(), "text/html");
    if (gist(body) !== gist(panel)) panel.replaceChildren(...body.childNodes);
  } catch {
    // The strip already says that the server does not answer.
  }
}

if (panel) setInterval(recheck, RECHECK_MS);
document.querySelector("[data-print]")?.addEventListener("click", () => print());
