"""Using a page as one thumb does: each tap is counted, and nothing is scrolled to."""

import time

from playwright.sync_api import expect

from tests.support.browser import PATIENCE_MS, centre

IN_ONE_HAND = (390, 760)
#: Why a finger could not land on the element now, or null. A label stands for the box inside it.
HINDRANCE = """(element) => {
  const box = element.getBoundingClientRect();
  if (box.top < -1 || box.left < -1 || box.bottom > innerHeight + 1 || box.right > innerWidth + 1) {
    return `is off the screen, at ${Math.round(box.left)}, ${Math.round(box.top)}`;
  }
  const own = element.closest("label") ?? element;
  for (const down of [0.5, 0.15, 0.85]) {
    const top = document.elementFromPoint(box.left + box.width / 2, box.top + box.height * down);
    if (!own.contains(top)) return `is covered by ${top?.outerHTML.slice(0, 120)}`;
  }
  return null;
}"""
#: A row that has just been drawn ignores taps until it has settled.
SETTLED = """() => document.getAnimations().every(
  (each) => each.playState !== "running" || each.effect.getComputedTiming().endTime > 2000)"""


class Taps:
    """`taps` counts every tap. `fields` counts the boxes typed in, and reaching one is a tap too."""

    def __init__(self, page):
        self.page, self.taps, self.fields = page, 0, 0

    def tap(self, locator):
        """Fails if the target is off the screen or covered."""
        self._require_in_sight(locator)
        touch = self.page.evaluate("navigator.maxTouchPoints > 0")
        (self.page.touchscreen.tap if touch else self.page.mouse.click)(*centre(locator))
        self.taps += 1

    def type(self, locator, text):
        """A box that already has the cursor takes no tap."""
        self._require_in_sight(locator)
        if not locator.evaluate("(element) => element === document.activeElement"):
            self.tap(locator)
        locator.fill(text)
        self.fields += 1

    def _require_in_sight(self, locator):
        expect(locator).to_be_visible()
        expect(locator).to_be_enabled()
        # Polled from here, because the pages forbid the `eval` that `wait_for_function` needs.
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not self.page.evaluate(SETTLED) and time.monotonic() < deadline:
            self.page.wait_for_timeout(30)
        hindrance = locator.evaluate(HINDRANCE)
        assert hindrance is None, f"{locator} {hindrance}"
