// A browser does not tell the monitor's rate, so it is found from the times of animation frames.

/** Nearly every monitor refreshes at least this often, and none more often than the second, in milliseconds. */
const LONGEST = 1000 / 60;
const SHORTEST = 1000 / 500;
/** This many recent gaps count, so that the result follows a window to another monitor. */
const GAPS = 120;
/** Slow frames skip refreshes, and clocks are coarse. So neither the median nor the shortest gap will do. */
const RANK = 3;

export class RefreshMeter {
  /** @type {number[]} */
  #gaps = [];
  #last = -Infinity;

  /**
   * @param {number} time The time that an animation frame was given.
   * @returns {number} The milliseconds between two refreshes.
   */
  afterFrameAt(time) {
    this.#gaps = [time - this.#last, ...this.#gaps].slice(0, GAPS);
    this.#last = time;
    const sorted = this.#gaps.filter((gap) => gap >= SHORTEST).sort((a, b) => a - b);
    return Math.min(sorted[RANK] ?? LONGEST, LONGEST);
  }
}
