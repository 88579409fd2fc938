// The address bar, which holds the link to the view.

/** Chromium drops an address of more than 2 MiB. */
const MAX_FRAGMENT_LENGTH = 2_000_000;
/** The milliseconds before a change that the browser has refused is tried again. */
const RETRY_DELAY = 2000;

let retry = 0;
/** The history's entries are numbered in their state. This is the number of the one that the page is at. */
let position = history.state?.position ?? 0;
/** The number of the entry that holds the view. It differs while another entry's link waits to be opened. */
let home = position;
/** While the page goes back there: what to do once it has arrived. @type {(() => void) | null} */
let onReturn = null;

/** @type {(viewer: import("./types.js").Viewer) => void} */
export function connectAddress(viewer) {
  history.replaceState({ position }, "");
  addEventListener("popstate", () => {
    // An entry without a number is new, and follows the last one.
    position = history.state?.position ?? position + 1;
    history.replaceState({ position }, "");
    const arrive = onReturn ?? (() => viewer.openLink(location.hash));
    onReturn = null;
    arrive();
  });
}

/** Undoes the steps through the history that led to a link which was then not opened. @returns {void} */
export function returnToView() {
  if (position === home) return;
  onReturn = () => {};
  history.go(home - position);
}

/**
 * Replaces the address, so that Back still leaves the page. A view that is too long leaves it empty.
 * @type {(fragment: string) => void}
 */
export function setFragment(fragment) {
  clearTimeout(retry);
  if (onReturn) return void (onReturn = () => setFragment(fragment));
  home = position;
  const fitting = fragment.length <= MAX_FRAGMENT_LENGTH ? fragment : "";
  try {
    history.replaceState({ position }, "", location.pathname + location.search + fitting);
  } catch {
    retry = setTimeout(() => setFragment(fragment), RETRY_DELAY);
  }
}
