// Guided triage: walks the server's own tree, one question a screen. The server then works out the colour.

import { perform } from "./actions.js";
import { refreshDialog } from "./dialogs.js";
import { pause } from "./steady.js";
import { step } from "./tree.js";
import { enter } from "./triage.js";

const dialog = document.getElementById("guide");
const part = (selector) => dialog.querySelector(selector);

function ask(guide, answers, finish) {
  const node = step(guide, answers).node;
  part("h2").textContent = guide.name;
  part(".prompt").textContent = node.prompt ?? "";
  part(".question").textContent = node.question;
  part(".back").onclick = () => (answers.length ? ask(guide, answers.slice(0, -1), finish) : dialog.close());
  part(".answers").replaceChildren(
    ...node.answers.map((answer) => {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: answer.label });
      const given = [...answers, answer];
      const { node: next, body, category } = step(guide, given);
      button.onclick = () => (next ? ask(guide, given, finish) : finish(body, category, button));
      return button;
    }),
  );
  pause([...part(".answers").children]);
  part(".question").focus();
}

document.addEventListener("click", ({ target }) => {
  const opener = target.closest("[data-guide]");
  if (!opener) return;
  const { guide, patient } = opener.dataset;
  dialog.showModal();
  ask(JSON.parse(document.getElementById("guides").textContent)[guide], [], async (body, category, button) => {
    if (!patient) {
      dialog.close();
      enter(body, category);
    } else if (await perform(button, { path: `patients/${patient}/triage`, body, category })) {
      await refreshDialog();
    }
  });
});
