// The page's elements.

/**
 * Finds an element of index.html, and checks its kind.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new TypeError(`the page has no ${kind.name} named ${id}`);
  return found;
}

/** It holds the canvas, and takes the pointer's events. */
export const stage = element("stage", HTMLElement);
