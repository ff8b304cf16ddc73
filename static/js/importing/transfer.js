// Sending a file, with progress. `fetch` cannot tell how much of an upload has gone.

const TIMEOUT_MS = 300000;
const NO_ANSWER = "No answer from the server. Try again: it will count only once.";
const box = document.getElementById("progress");
const [bar, words] = box.children;
let current;

function outcome(request) {
  const entry = request.getResponseHeader("MCI-Sequence");
  const { status, response } = request;
  if (status === 200 && response) return { data: response, entry, epoch: Number(request.getResponseHeader("MCI-Epoch")) };
  const detail = response?.detail ?? (status ? `The server answered ${status}.` : NO_ANSWER);
  return { problem: Array.isArray(detail) ? detail.map((each) => each.msg).join(" ") : detail };
}

export const abandon = () => current?.abort();

/** Resolves to `{data, entry}` or `{problem}`, or to null if a later transfer took its place. */
export function transfer(url, { file, options, key, doing }) {
  abandon();
  const request = (current = new XMLHttpRequest());
  const [body, started] = [new FormData(), performance.now()];
  body.append("file", file);
  body.append("options", JSON.stringify(options));
  const show = (share = 1) => {
    if (share < 1) bar.value = share;
    else bar.removeAttribute("value");
    words.textContent = share < 1 ? `Sending the file: ${Math.round(share * 100)}%` : `${doing}: ${Math.round((performance.now() - started) / 1000)} s`;
  };
  const timer = setInterval(() => bar.hasAttribute("value") || show(), 1000);
  show(0);
  box.hidden = false;
  request.upload.onprogress = ({ loaded, total }) => show(loaded / total);
  request.open("POST", url);
  Object.assign(request, { responseType: "json", timeout: TIMEOUT_MS });
  if (key) request.setRequestHeader("Idempotency-Key", key);
  return new Promise((resolve) => {
    request.onabort = () => resolve(null);
    request.onloadend = () => {
      clearInterval(timer);
      box.hidden = true;
      resolve(outcome(request));
    };
    request.send(body);
  });
}
