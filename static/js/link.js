// Whether the server was reachable when last tried, by the socket or by a request.
let down = "kept" in document.body.dataset;

export const isDown = () => down;

export function setDown(now) {
  if (down === now) return;
  down = now;
  document.dispatchEvent(new Event("mci:link"));
}
