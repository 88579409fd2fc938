// Method calls across the boundary between the page and its worker.

/**
 * Returns an object whose methods post their name and their arguments to `target`.
 * @param {{ postMessage(message: unknown, options: { transfer: Transferable[] }): void }} target
 * @returns {any}
 */
export function remote(target) {
  /** @type {(name: string | symbol, values: unknown[]) => void} */
  const post = (name, values) => {
    const canvases = values.filter((value) => value instanceof OffscreenCanvas);
    target.postMessage({ name, values }, { transfer: canvases });
  };
  return new Proxy(
    {},
    {
      get:
        (_, name) =>
        (/** @type {unknown[]} */ ...values) =>
          post(name, values),
    },
  );
}

/**
 * Carries out a posted call on the object that has its method.
 * @param {any} receiver
 * @param {import("./types.js").Call} call
 * @returns {unknown}
 */
export function carryOut(receiver, { name, values }) {
  return receiver[name](...values);
}
