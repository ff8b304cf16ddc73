import "./actions.js";
import "./alarms.js";
import "./alert-bar.js";
import "./awake.js";
import "./clock-readings.js";
import "./connection.js";
import "./count.js";
import "./filter.js";
import "./funnel.js";
import "./guide.js";
import "./install.js";
import "./lists.js";
import "./load.js";
import "./outbox/board.js";
import "./outbox/leaving.js";
import "./outbox/list.js";
import "./rows.js";
import "./scanning.js";
import "./search.js";
import "./sections.js";
import "./sending/main.js";
import "./steady.js";
import "./toolbar.js";
import "./triage.js";
import "./upgrading.js";
import "./upload.js";

for (const link of document.querySelectorAll("nav a")) {
  if (link.pathname === location.pathname) link.setAttribute("aria-current", "page");
}

delete document.documentElement.dataset.loading;
