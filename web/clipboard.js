// Copying. A browser may refuse that, as in a frame or without HTTPS, and the text is then shown instead.

import { element } from "./elements.js";

/** Returns whether the text is on the clipboard. @type {(text: string) => Promise<boolean>} */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const field = element("text-to-copy", HTMLTextAreaElement);
    field.value = text;
    element("copy-by-hand", HTMLDialogElement).showModal();
    field.select();
    return false;
  }
}
