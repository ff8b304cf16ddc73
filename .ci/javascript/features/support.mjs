// Which of the oldest supported browsers lack a feature, by MDN's compatibility data.
import { createRequire } from "node:module";

/** @typedef {import("@mdn/browser-compat-data").Identifier} Feature */
/** @typedef {{name: string, line: number, features: (Feature | undefined)[]}} Use It may be any one of `features`. */

export const data = /** @type {import("@mdn/browser-compat-data").CompatData} */ (createRequire(import.meta.url)("@mdn/browser-compat-data"));

/** static/js/old-browsers.js turns away anything older. */
const OLDEST = /** @type {const} */ ([["safari_ios", 15.4], ["chrome", 108], ["firefox", 121]]);

/**
 * @param {Feature} feature
 * @param {(typeof OLDEST)[number]} oldest
 */
function isIn(feature, [browser, version]) {
  return [feature.__compat?.support[browser] ?? []].flat().some((each) => {
    const isPlain = !(each.prefix || each.alternative_name || each.flags);
    return isPlain && Number(String(each.version_added || "never").replace("≤", "")) <= version && !(Number(each.version_removed) <= version);
  });
}

/**
 * None if MDN does not know the name, which is then taken to be the project's own.
 * @param {Use} use
 */
export function lacking({ features }) {
  const known = features.flatMap((each) => (each?.__compat ? [each] : []));
  const without = OLDEST.filter((oldest) => known.length && !known.some((each) => isIn(each, oldest)));
  return without.map(([browser, version]) => `${data.browsers[browser].name} ${version}`);
}

/**
 * By name, the features that lie up to `depth` levels below these.
 * @param {object[]} parents
 * @param {number} depth
 * @param {Map<string, Feature[]>} found
 */
export function byName(parents, depth, found = new Map()) {
  for (const [name, each] of parents.flatMap(Object.entries)) {
    if (name === "__compat") continue;
    found.set(name, [...(found.get(name) ?? []), each]);
    if (depth > 1) byName([each], depth - 1, found);
  }
  return found;
}
