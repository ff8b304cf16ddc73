// Fills a list of choices from the hospital directory, which anyone who is signed in may read.
// A hospital's own pages never say which other hospitals an incident is using, so its list comes from here.
import { ask } from "./api.js";

class DirectoryChoices extends HTMLElement {
  async connectedCallback() {
    const select = this.querySelector("select");
    if (!select || select.options.length > 1) return;
    const answer = await ask(`/api/v1/hospitals?drill=${this.dataset.drill}`);
    if (!Array.isArray(answer.data)) {
      select.replaceChildren(new Option("No answer from the server. Open this form again.", ""));
      return;
    }
    /** @type {{ id: number, name: string }[]} */
    const hospitals = answer.data;
    const others = hospitals.filter((each) => String(each.id) !== this.dataset.except);
    select.append(...others.map((each) => new Option(each.name, String(each.id))));
  }
}

customElements.define("directory-choices", DirectoryChoices);
