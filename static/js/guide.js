// Guided triage: walks the server's own tree, one question a screen. The server then works out the colour.

import { perform } from "./actions.js";
import { refreshDialog } from "./dialogs.js";
import { pause } from "./steady.js";
import { enter } from "./triage.js";

const dialog = document.getElementById("guide");
const part = (selector) => dialog.querySelector(selector);

function ask(guide, answers, finish) {
  const node = guide.nodes[answers.at(-1)?.next ?? guide.start];
  part("h2").textContent = guide.name;
  part(".prompt").textContent = node.prompt ?? "";
  part(".question").textContent = node.question;
  part(".back").onclick = () => (answers.length ? ask(guide, answers.slice(0, -1), finish) : dialog.close());
  part(".answers").replaceChildren(
    ...node.answers.map((answer) => {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: answer.label });
      const given = [...answers, answer];
      const findings = Object.assign({}, ...given.map((each) => each.findings));
      button.onclick = () => (answer.next ? ask(guide, given, finish) : finish({ method: guide.method, findings }, answer, button));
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
  ask(JSON.parse(document.getElementById("guides").textContent)[guide], [], async (body, leaf, button) => {
    if (!patient) {
      dialog.close();
      enter(body, leaf.category);
    } else if (await perform(button, { path: `patients/${patient}/triage`, body })) {
      await refreshDialog();
    }
  });
});
