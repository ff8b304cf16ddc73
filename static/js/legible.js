// Text that is what it looks like, as in `app/rules/legible.py`. `tests/support/legible_cases.py` tests both.

const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\u2800\ufff9-\ufffb]/gu;
const OVERRIDES = /[\u202a-\u202e\u2066-\u2069]/g;
const RIGHTWARD = "\\u0590-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc\\u{10800}-\\u{10fff}\\u{1e800}-\\u{1efff}\\u200f";
const RIGHT_TO_LEFT = new RegExp(
  `[${RIGHTWARD}](?:[ \\d.'"’\\-]*[${RIGHTWARD}\\p{M}\\p{Join_Control}])*['’]?(?:[ \\-]?\\d+(?!\\d|[:./]\\d))?`,
  "gu",
);

/**
 * JavaScript has no case folding. This trip through upper case gives the same, except for the dotless i.
 * @param {string} letter
 */
const foldCase = (letter) => (letter === "ı" ? letter : letter.toLowerCase().toUpperCase().toLowerCase());

/**
 * A tag as it is matched.
 * @param {string | number} tag
 */
export function tagKey(tag) {
  const visible = String(tag).replace(INVISIBLE, "").replace(/\p{Z}/gu, " ").normalize("NFC").trim();
  return [...visible].map(foldCase).join("");
}

/**
 * Without the characters that set the direction of whatever follows them.
 * @param {string} text
 */
export const withoutOverrides = (text) => text.replace(OVERRIDES, "");

/**
 * For showing a sentence. Each phrase in Arabic or Hebrew is kept from reordering its neighbors.
 * @param {string} text
 */
export const isolated = (text) => withoutOverrides(text).replace(RIGHT_TO_LEFT, "\u2067$&\u2069");
