// The address bar, which holds the link to the view.

/** Chromium drops an address of more than 2 MiB. */
const MAX_FRAGMENT_LENGTH = 2_000_000;
/** The milliseconds before a change that the browser has refused is tried again. */
const RETRY_DELAY = 2000;

let retry = 0;

/** @type {(viewer: import("./types.js").Viewer) => void} */
export function connectAddress(viewer) {
  addEventListener("hashchange", () => viewer.openLink(location.hash));
}

/**
 * Replaces the address, so that Back still leaves the page. A view that is too long leaves it empty.
 * @type {(fragment: string) => void}
 */
export function setFragment(fragment) {
  clearTimeout(retry);
  const fitting = fragment.length <= MAX_FRAGMENT_LENGTH ? fragment : "";
  try {
    history.replaceState(null, "", location.pathname + location.search + fitting);
  } catch {
    retry = setTimeout(() => setFragment(fragment), RETRY_DELAY);
  }
}
