// Decodes pictures off the page's thread, so that a large photo never freezes the colours.
// The decoder's bytes are fetched at once, while there is signal, and compiled only for the first picture.

const FOLDER = "/static/vendor/zxing-wasm/";
// Standard Code 39 and plain text, so that a tag reads here as it does on a laser scanner.
const OPTIONS = { formats: ["QRCode", "Code128", "Code39Std", "DataMatrix"], textMode: "Plain", maxNumberOfSymbols: 40 };

importScripts(`${FOLDER}index.js`);

async function prepare() {
  const response = await fetch(`${FOLDER}zxing_reader.wasm`, { priority: "low" });
  if (!response.ok) throw new Error(`Status ${response.status}`);
  // These overrides replace the library's own, which name a public host.
  ZXingWASM.prepareZXingModule({ overrides: { wasmBinary: await response.arrayBuffer(), locateFile: (name) => FOLDER + name } });
}

prepare().then(() => postMessage(true), () => postMessage(false));

onmessage = async ({ data: pixels, ports: [reply] }) => {
  try {
    reply.postMessage((await ZXingWASM.readBarcodes(pixels, OPTIONS)).map((code) => code.text));
  } catch {
    reply.postMessage(null);
  }
};
