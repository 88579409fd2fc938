// The progress of work that holds up the worker, and its Cancel button.

import { element } from "./elements.js";

/** Work shows its progress only after this many milliseconds, so that quick work causes no flicker. */
const SHOW_DELAY = 400;

const card = element("work", HTMLElement);
const label = element("work-label", HTMLElement);
const bar = element("work-bar", HTMLProgressElement);
let showTimer = 0;
let renewToken = () => {};

/** @type {(viewer: import("./types.js").Viewer) => void} */
export function connectWork(viewer) {
  let token = "";
  // Revoking the token cancels the work: see `isWorkCancelled` in worker.js.
  renewToken = () => {
    URL.revokeObjectURL(token);
    token = URL.createObjectURL(new Blob(["working"]));
    viewer.setCancelToken(token);
  };
  renewToken();
  element("cancel", HTMLButtonElement).addEventListener("click", cancelWork);
}

/** @type {(what: string) => void} */
export function beginWork(what) {
  showTimer = setTimeout(() => {
    label.textContent = what;
    card.hidden = false;
  }, SHOW_DELAY);
}

/** @type {(fraction: number) => void} */
export function setProgress(fraction) {
  bar.value = fraction;
}

/** @returns {void} */
export function endWork() {
  clearTimeout(showTimer);
  card.hidden = true;
  // A bar without a value shows only that work goes on.
  bar.removeAttribute("value");
}

/** Returns whether there was work to cancel. @returns {boolean} */
export function cancelWork() {
  if (card.hidden) return false;
  label.textContent = "Cancelling…";
  renewToken();
  return true;
}
