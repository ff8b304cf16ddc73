"""Steps on a phone that loses its signal and keeps entries in its outbox."""

from datetime import UTC, datetime

from playwright.sync_api import expect


def lose_signal(link, *pages):
    link.cut()
    for page in pages:
        expect(page.locator("#connection")).not_to_have_attribute("data-state", "live")


def expect_waiting(page, count):
    state = page.locator("#outbox-state")
    expect(state).to_have_text(f"{count} waiting") if count else expect(state).to_be_hidden()


def wait_until_sent(page):
    """The strip's count goes as soon as the signal is back, which may be before the last entry has."""
    page.evaluate(
        """async () => {
          const { waiting } = mciModules["/static/js/outbox/queue.js"];
          for (let tries = 0; waiting().length && tries < 900; tries++) {
            await new Promise((go) => setTimeout(go, 50));
          }
        }"""
    )


def supplied(page):
    """Waits until the phone holds ribbon numbers."""
    page.evaluate(
        """async () => {
          const { withHolding } = mciModules["/static/js/pad/holding.js"];
          while (!(await withHolding((held) => held.runs.length)))
            await new Promise((go) => setTimeout(go, 50));
        }"""
    )
    return page


def tap(page, tag, colour):
    """Gives the moments just before and after."""
    before = datetime.now(UTC)
    page.evaluate(
        """([tag, colour]) => {
          document.querySelector("#entry [name=tag]").value = tag;
          document.querySelector(`[data-triage=${colour}]`).click();
        }""",
        [tag, colour],
    )
    return before, datetime.now(UTC)
