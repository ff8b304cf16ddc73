// Tells an administrator, on whatever page they have open, that backups are failing.

const EVERY_MS = 60_000;
const alarm = document.getElementById("backup-alarm");

async function look() {
  try {
    const response = await fetch("/api/v1/backups/status");
    if (response.ok) alarm.hidden = !(await response.json()).problem;
  } catch {
    // The page has its own way of saying that the server is out of reach.
  }
}

look();
setInterval(look, EVERY_MS);
