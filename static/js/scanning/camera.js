// The live camera, which browsers allow only on a secure page.

import { readPicture, ScanError } from "./decoder.js";

const REST_MS = 120;
const LONGEST_SIDE = 1280;
// A tag is read once, and again only after it has been out of view for this many frames.
const FORGET_AFTER = 15;
const WANTED = { video: { facingMode: "environment", width: { ideal: 1280 }, height: { ideal: 720 } } };

export const hasCamera = Boolean(navigator.mediaDevices?.getUserMedia);

async function openCamera() {
  try {
    return await navigator.mediaDevices.getUserMedia(WANTED);
  } catch ({ name }) {
    const cause = name === "NotAllowedError" ? "This site is not allowed to use the camera" : "No camera is available";
    throw new ScanError(`${cause}. Take a photo, or type the tag.`);
  }
}

/** Calls `found` with every text in view whenever a new one appears, until `signal` aborts. */
export async function watch(video, signal, found) {
  const stream = await openCamera();
  const stop = () => stream.getTracks().forEach((track) => track.stop());
  if (signal.aborted) return stop(); // Closed while the browser was asking for permission.
  signal.addEventListener("abort", stop);
  video.srcObject = stream;
  const lastSeen = new Map();
  for (let frame = 0; !signal.aborted; frame++) {
    if (!stream.active) throw new ScanError("The camera has stopped. Take a photo, or type the tag.");
    const texts = video.readyState >= video.HAVE_CURRENT_DATA ? await readPicture(video, LONGEST_SIDE) : [];
    const fresh = texts.some((text) => frame - (lastSeen.get(text) ?? -Infinity) > FORGET_AFTER);
    for (const text of texts) lastSeen.set(text, frame);
    if (fresh && !signal.aborted) found(texts);
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
  }
}
