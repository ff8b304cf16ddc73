// The number to write on an untagged patient's ribbon. The device chooses it before it sends the entry, from a block
// that the server gave it earlier, so the number is the same with a signal, without one, and when an answer is lost.
import { newKey, send } from "../api.js";
import { isDown } from "../link.js";
import { addOnce, withHolding } from "./holding.js";

/** @typedef {import("./holding.js").Holding} Holding */
/** @typedef {import("./holding.js").Run} Run */
/** @typedef {{block: Run, spares: Run | null, past_funnels: boolean}} Lent */

/** With fewer than this in hand, it asks for more. */
const LOW = 25;
/** How long a tap waits for the first block. */
const PATIENCE_MS = 2000;
const RETRY_MS = 3000;
/** As in `app/rules/ribbons.py`. */
const [UNASSIGNED, END] = [500_000, 1_000_000];
const RANDOM_RUN = 1000;

/** @type {Promise<void> | null} */
let asking = null;
let supplied = false;
let funnelsHeard = false;

export const hasFunnels = () => Boolean(document.getElementById("funnel"));

/**
 * Where there are funnel points they do the numbering, and one that has no signal uses the device's numbers.
 * @param {{tag?: unknown, funnel_id?: unknown}} body
 */
export const numbersItself = ({ tag, funnel_id }) => !tag && (funnel_id ? isDown() : !hasFunnels());

/** @param {Holding} held */
const left = ({ runs }) => runs.reduce((sum, [first, last]) => sum + last - first + 1, 0);

/** False if it needed more and did not get them. */
async function supply() {
  const funnels = hasFunnels();
  const { unused, low } = await withHolding((held) => ({
    unused: funnels && !held.pastFunnels ? held.runs.splice(0) : [],
    low: left(held) < LOW,
  }));
  funnelsHeard = funnels;
  if (!low) return true;
  const request = { method: "POST", path: "ribbon-numbers", body: { unused }, key: newKey(), headers: {} };
  const answer = await send(request);
  if (!answer.ok) return answer.status === 403 || answer.status === 404;
  const data = /** @type {Lent} */ (/** @type {unknown} */ (answer.data));
  await addOnce((held) => {
    held.pastFunnels = data.past_funnels && (held.pastFunnels || !held.runs.length);
    held.runs = [...held.runs, data.block].sort((a, b) => a[0] - b[0]);
    if (!held.spares || held.spares[0] >= UNASSIGNED) held.spares = data.spares;
  });
  return true;
}

function topUp() {
  if (isDown()) supplied = false;
  else {
    asking ??= supply()
      .then((done) => {
        supplied = done;
      })
      .finally(() => {
        asking = null;
      });
  }
  return asking;
}

/**
 * @param {Holding} held
 * @param {number} count
 */
function fromRuns(held, count) {
  if (left(held) < count) return [];
  return Array.from({ length: count }, () => {
    const number = held.runs[0][0]++;
    if (number === held.runs[0][1]) held.runs.shift();
    return number;
  });
}

/** @param {Holding} held */
function fromSpares(held) {
  if (!held.spares) {
    const first = UNASSIGNED + (crypto.getRandomValues(new Uint32Array(1))[0] % (END - UNASSIGNED - RANDOM_RUN));
    held.spares = [first, first + RANDOM_RUN - 1];
  }
  const [number, last] = held.spares;
  held.spares = number < last ? [number + 1, last] : null;
  return number;
}

/** @param {number} count */
async function short(count) {
  let numbers = await withHolding((held) => fromRuns(held, count));
  if (!numbers.length && !isDown()) {
    await Promise.race([topUp(), new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
    numbers = await withHolding((held) => fromRuns(held, count));
  }
  topUp();
  return numbers;
}

export const take = async () => (await short(1))[0] ?? (await withHolding(fromSpares));

/**
 * A group that is larger than the block gets none, and is numbered when it is sent.
 * @param {unknown} count
 */
export const takeForGroup = async (count) => (Number.isInteger(count) && Number(count) > 0 ? short(Number(count)) : []);

/**
 * As in "4 to 8, 51".
 * @param {number[]} numbers
 */
export function inWords(numbers) {
  const firsts = numbers.filter((each) => !numbers.includes(each - 1));
  const lasts = numbers.filter((each) => !numbers.includes(each + 1));
  return firsts.map((first, index) => (first === lasts[index] ? first : `${first} to ${lasts[index]}`)).join(", ");
}

export function keepSupplied() {
  const check = () => (!supplied || hasFunnels() !== funnelsHeard) && topUp();
  for (const name of ["mci:link", "mci:shown"]) document.addEventListener(name, check);
  setInterval(check, RETRY_MS);
  topUp();
}
