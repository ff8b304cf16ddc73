// Supplies what Safari has gained since iOS 15.4, and tells a browser older than that so, in place of the page.
// It runs before the other scripts, and keeps to the JavaScript of 2009 so that any browser can read it.
// biome-ignore-all lint/complexity/useArrowFunction: An old browser cannot read an arrow function.
(function () {
  var RETRY_MS = 3000;
  var root = document.documentElement;
  var here = /** @type {HTMLScriptElement} */ (document.currentScript);

  function isSupported() {
    var needed;
    try {
      needed = [HTMLDialogElement.prototype.showModal, BroadcastChannel, structuredClone, Array.prototype.findLast];
      return needed.every(Boolean) && CSS.supports("selector(:has(a))") && CSS.supports("height", "1dvh");
    } catch (_missing) {
      return false;
    }
  }

  function sayTooOld() {
    var notice = document.createElement("div");
    notice.id = "too-old";
    notice.setAttribute("role", "alert");
    notice.innerHTML =
      "<h1>This browser is too old for MCI Command</h1>" +
      "<p><b>Use another phone, or paper.</b></p>" +
      "<p>An iPhone or iPad needs iOS 15.4 or later. Other devices need Chrome or Edge 108, Firefox 121 or Safari 15.4, or later.</p>";
    document.body.insertBefore(notice, document.body.firstChild);
  }

  /** @param {number} milliseconds */
  function timeout(milliseconds) {
    var controller = new AbortController();
    setTimeout(function () {
      controller.abort(new DOMException("The operation timed out.", "TimeoutError"));
    }, milliseconds);
    return controller.signal;
  }

  function loadPopover() {
    var script = document.createElement("script");
    script.src = new URL("../vendor/popover-polyfill/popover.iife.min.js", here.src).href;
    script.onerror = function () {
      script.remove();
      setTimeout(loadPopover, RETRY_MS);
    };
    document.head.append(script);
  }

  /** Does what `overscroll-behavior: none` does on a board: a pull down with nothing left to scroll goes nowhere. */
  function stopPullToRefresh() {
    var start = { clientX: 0, clientY: 0 };
    document.addEventListener("touchstart", function (event) {
      start = { clientX: event.touches[0].clientX, clientY: event.touches[0].clientY };
    });
    /** @param {TouchEvent} event */
    function hold(event) {
      var finger = event.touches[0];
      var isPull = event.touches.length === 1 && finger.clientY - start.clientY > Math.abs(finger.clientX - start.clientX);
      var canScroll = event.composedPath().some(function (each) {
        return each instanceof Element && each.scrollTop > 0;
      });
      if (isPull && !canScroll && event.cancelable && document.body.matches(".board")) event.preventDefault();
    }
    document.addEventListener("touchmove", hold, { passive: false });
  }

  if (!isSupported()) {
    root.setAttribute("data-too-old", "");
    document.addEventListener("DOMContentLoaded", sayTooOld);
    return;
  }
  if (!AbortSignal.timeout) AbortSignal.timeout = timeout;
  if (!CSS.supports("overscroll-behavior", "none")) stopPullToRefresh();
  // Opening a dialog hides the menu, and must not have to wait for the polyfill.
  if (!HTMLElement.prototype.hidePopover) HTMLElement.prototype.hidePopover = function () {};
  if (!("popover" in HTMLElement.prototype)) {
    root.setAttribute("data-lacks-popover", "");
    loadPopover();
  }
})();
