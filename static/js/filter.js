// A box with `data-filter` hides the rows, within its selector, whose `data-find` lacks any word that is typed.
// `data-find-words` matches from the start of a word only, so that "male" does not find "female".
// It only narrows a list: it never picks a patient by itself.

// The same folding as `app/rules/misreading.py`: no case, accents or punctuation.
const PLAIN = { ø: "o", ł: "l", đ: "d", ð: "d", ı: "i", æ: "ae", œ: "oe", ß: "ss", ς: "σ" };
const fold = (text) =>
  text.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}\s#]/gu, "").replace(/[^ -~]/g, (letter) => PLAIN[letter] ?? letter);
const wordsOf = (text) => fold(text.replace(/[\p{Script=Han}가-힣]/gu, " $& ")).split(/\s+/).filter(Boolean);

function matches({ find, findWords = "" }, wanted) {
  const [anywhere, starts] = [fold(find), wordsOf(`${findWords} ${findWords.replace(/\p{P}/gu, " ")}`)];
  return wanted.every((word) => anywhere.includes(word) || starts.some((each) => each.startsWith(word)));
}

function apply(box) {
  const wanted = wordsOf(box.value);
  for (const row of document.querySelectorAll(`${box.dataset.filter} [data-find]`)) {
    row.toggleAttribute("data-local-hidden", !matches(row.dataset, wanted));
  }
  box.dispatchEvent(new CustomEvent("mci:filtered", { bubbles: true }));
}

document.addEventListener("input", ({ target }) => target.dataset.filter && apply(target));
document.addEventListener("htmx:after:swap", () => {
  for (const box of document.querySelectorAll("[data-filter]")) if (box.value) apply(box);
});
