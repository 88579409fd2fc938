// The canvas, which has one pixel for each of the screen's.

import { stage } from "./elements.js";

/** @typedef {import("./types.js").Viewer} Viewer */

/** A canvas cannot change its kind of context, so each graphics device gets a new one. @type {(viewer: Viewer) => void} */
export function replaceCanvas(viewer) {
  const canvas = document.createElement("canvas");
  stage.replaceChildren(canvas);
  viewer.useCanvas(canvas.transferControlToOffscreen());
}

/** @type {(viewer: Viewer) => void} */
export function connectCanvas(viewer) {
  const observer = new ResizeObserver(([entry]) => {
    const [width, height] = sizeInPixels(entry);
    viewer.resize(width, height, devicePixelRatio);
  });
  const observe = () => {
    observer.disconnect();
    observer.observe(stage);
    // A move to another monitor changes the ratio, but not the size in CSS pixels.
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", observe, { once: true });
  };
  observe();
  visualViewport?.addEventListener("resize", stayAboveKeyboard);
  visualViewport?.addEventListener("scroll", stayAboveKeyboard);
}

/**
 * Only the browser knows how it rounds at a fractional ratio. Safari does not tell, and emulated screens tell wrongly.
 * @type {(entry: ResizeObserverEntry) => number[]}
 */
function sizeInPixels({ contentRect, devicePixelContentBoxSize }) {
  const scaled = [contentRect.width, contentRect.height].map((side) => side * devicePixelRatio);
  const box = devicePixelContentBoxSize?.[0];
  const exact = box ? [box.inlineSize, box.blockSize] : [];
  return scaled.map((side, axis) => (Math.abs(exact[axis] - side) <= 1 ? exact[axis] : Math.round(side)));
}

/** iOS lays its keyboard over the page, instead of making the page smaller. @returns {void} */
function stayAboveKeyboard() {
  const view = visualViewport;
  const isCovered = view !== null && view.scale === 1 && view.height < document.documentElement.clientHeight - 1;
  stage.style.top = isCovered ? `${view.offsetTop}px` : "";
  stage.style.height = isCovered ? `${view.height}px` : "";
}
