// A phone has no toolbar. The checklist, and any tool of the class `rare`, go to the menu.
// The other tools go to the top of the board and scroll with it, each in the sections that its `data-section` names.
// So does a drill's bar.

const phone = matchMedia("(max-width: 700px)");
const bar = document.querySelector(".board > .bar");
const tools = bar?.querySelector(".tools");
const drillBar = document.querySelector(".drill-bar");
const inOrder = [...(tools?.children ?? [])];

function arrange() {
  if (!bar || !tools) return;
  if (phone.matches) {
    document.getElementById("menu-tools")?.append(...inOrder.filter((tool) => tool.matches(".rare, #panel-duties")));
    document.querySelector("main")?.prepend(drillBar ?? "", tools);
  } else if (tools.parentElement !== bar) {
    tools.append(...inOrder);
    bar.append(tools);
    if (drillBar) document.querySelector("main")?.before(drillBar);
  }
}

phone.addEventListener("change", arrange);
arrange();
