"""Measurements of how a page is laid out."""

OVERFLOW = """() => {
  const root = document.documentElement;
  return { across: root.scrollWidth - root.clientWidth, down: root.scrollHeight - root.clientHeight };
}"""

CUT_SHORT = """(elements) => elements.filter((element) => {
  if (!element.checkVisibility()) return false;
  const range = document.createRange();
  range.selectNodeContents(element);
  const text = range.getBoundingClientRect();
  for (let box = element; box; box = box.parentElement) {
    const clips = box === document.documentElement || getComputedStyle(box).overflowX !== "visible";
    const edge = box.getBoundingClientRect();
    if (clips && (text.left < edge.left - 1 || text.right > edge.right + 1)) return true;
  }
  return false;
}).map((element) => element.textContent)"""


def page_overflow(page):
    """How many pixels the page as a whole scrolls by."""
    return page.evaluate(OVERFLOW)


def cut_short(page, selector):
    """The texts that run out of the side of something that hides them."""
    return page.locator(selector).evaluate_all(CUT_SHORT)
