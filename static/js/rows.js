// The server sends a row that has not changed as an empty stub with `data-same`. The row stays as it is.

import { redial } from "./connection.js";

// htmx loads after this module, and its first message needs a round trip, so this is in time for any stub.
addEventListener("DOMContentLoaded", () =>
  htmx.registerExtension("same-rows", {
    htmx_before_morph_node: (_element, { newNode }) => !newNode.hasAttribute?.("data-same"),
  }),
);

// A stub on the page stands for a row that this page never had. A new socket starts with the whole board.
document.addEventListener("htmx:ws:after:message:incoming", () => document.querySelector("[data-same]") && redial());
