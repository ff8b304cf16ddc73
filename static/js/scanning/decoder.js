// Finds the barcodes in a photo or a camera's frame.

const RETRY_MS = 10_000;
// A photo's longest side in pixels, and degrees to turn it. The first try is sharp enough to find every tag in view.
// Bars are only found when they are near level or upright, so the next ones turn it.
const TRIES = [[3000, 0], [1800, 30], [1800, 60], [1800, 15], [1800, 45], [1800, 75], [4096, 0]];
let loading;

/** Its message is for the user. */
export class ScanError extends Error {}

function start() {
  const worker = new Worker("/static/js/scanning/worker.js");
  return new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      resolve(false);
    };
  }).then((ready) => {
    if (ready) return worker;
    worker.terminate();
    loading = null;
    setTimeout(loadDecoder, RETRY_MS);
    return null;
  });
}

/** On plain HTTP nothing can be fetched once the signal has gone, so this is called ahead of need. */
export const loadDecoder = () => (loading ??= start());

function pixelsOf(source, longest, degrees) {
  const [width, height] = [source.videoWidth ?? source.width, source.videoHeight ?? source.height];
  const scale = Math.min(1, longest / Math.max(width, height));
  const angle = (degrees * Math.PI) / 180;
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(scale * (width * Math.cos(angle) + height * Math.sin(angle)));
  canvas.height = Math.ceil(scale * (width * Math.sin(angle) + height * Math.cos(angle)));
  const context = canvas.getContext("2d", { willReadFrequently: true });
  context.fillStyle = "white"; // What is transparent would otherwise read as black.
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.translate(canvas.width / 2, canvas.height / 2);
  context.rotate(angle);
  context.scale(scale, scale);
  context.drawImage(source, -width / 2, -height / 2);
  const pixels = context.getImageData(0, 0, canvas.width, canvas.height);
  canvas.width = 0; // Safari limits the memory of all canvases, and is slow to free it.
  return pixels;
}

export const withoutControls = (text) => text.replace(/\p{Cc}/gu, "").trim();

/** Resolves to the different texts in the picture: one tag often carries the same text twice. */
export async function readPicture(source, longest, degrees = 0) {
  const worker = await loadDecoder();
  if (!worker) throw new ScanError("The barcode reader has not reached this device yet. Type the tag.");
  const pixels = pixelsOf(source, longest, degrees);
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(pixels, [port2, pixels.data.buffer]);
  const texts = await new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
  port1.close();
  if (!texts) throw new ScanError("This browser cannot read barcodes. Type the tag.");
  return [...new Set(texts.map(withoutControls).filter(Boolean))];
}

/** Gives up early once `wanted()` is false. */
export async function readPhoto(file, wanted) {
  const photo = await createImageBitmap(file).catch(() => null); // This applies the photo's EXIF rotation.
  if (!photo) throw new ScanError("That file is not a photo that this browser can open. Take another, or type the tag.");
  const larger = Math.max(photo.width, photo.height) > TRIES[0][0];
  try {
    for (const [longest, degrees] of larger ? TRIES : TRIES.slice(0, -1)) {
      const texts = await readPicture(photo, longest, degrees);
      if (texts.length || !wanted()) return texts;
    }
  } finally {
    photo.close();
  }
  throw new ScanError("No barcode could be read in that photo. Take another, flat and without glare, or type the tag.");
}
