// What the page says itself, when the viewer cannot.

import { element } from "./elements.js";

const failure = element("failure", HTMLElement);
element("reload", HTMLButtonElement).addEventListener("click", () => location.reload());

/** @type {(fraction: number) => void} */
export function setLoaded(fraction) {
  element("loading-bar", HTMLProgressElement).value = fraction;
}

/** @type {(message: string) => void} */
export function announce(message) {
  element("announcement", HTMLElement).textContent = message;
  console.warn(message);
}

/** @type {(reason: string) => void} */
export function reportNoDownload(reason) {
  fail("curvescope could not be loaded", "Check the connection and reload, or try a newer browser.", reason);
}

/** @type {(reason: string) => void} */
export function reportNoGraphics(reason) {
  fail(
    "This browser cannot draw the figures",
    "curvescope needs WebGPU or WebGL 2. Turn on graphics acceleration in the browser's settings, or try a newer browser.",
    reason,
  );
}

/** @type {(reason: string) => void} */
export function reportCrash(reason) {
  fail(
    "curvescope has crashed",
    "This is a fault in the program, or memory ran out. Text that you typed is kept, and a reload offers it.",
    reason,
  );
}

/** Only the first failure is shown, because later ones follow from it. @type {(title: string, advice: string, reason: string) => void} */
function fail(title, advice, reason) {
  console.error(reason);
  if (!failure.hidden) return;
  element("failure-title", HTMLElement).textContent = title;
  element("failure-advice", HTMLElement).textContent = advice;
  element("failure-reason", HTMLElement).textContent = reason;
  element("loading", HTMLElement).hidden = true;
  failure.hidden = false;
  // There is no viewer left to open a link.
  addEventListener("hashchange", () => location.reload());
}
