// The page draws what the desktop program draws.

import assert from "node:assert/strict";
import { test } from "node:test";
import { desktop, exported, onBothBackends } from "./browser.js";
import { TOLERANCE, difference, readPng } from "./pictures.js";

const viewport = { width: 400, height: 300 };
const VIEWS = [
  "#hilbert&n=5",
  "#hilbert&n=32&center=3000000000.25,1234567890.5&span=12",
  "#hilbert3d&n=3&orbit=30,20",
  "#hilbert3d&n=21",
  "#dragon&n=60",
  "#penrose&n=3&background=%23faf8f3",
  "#wild-plant&n=4&seed=7",
  "#tree3d&n=5",
  "#fern&n=400",
];

onBothBackends((browser) => {
  test("figures of each kind look as on the desktop", async (t) => {
    const tab = await browser.open(t, "#koch&panel=0", { viewport });
    for (const view of VIEWS) {
      await tab.go(`${view}&panel=0`);
      await tab.shows(readPng(exported("expected.png", view, "--size", "400x300")), view);
    }
    const other = readPng(exported("other.png", "#fern&n=3", "--size", "400x300"));
    assert(difference(await tab.picture(), other) > TOLERANCE, "the comparison must be able to fail");
  });

  test("every preset opens at its highest order", async (t) => {
    const tab = await browser.open(t, "#koch&panel=0", { viewport: { width: 120, height: 90 } });
    for (const [name] of desktop("list").matchAll(/^\S+/gm)) {
      const { max_order, order } = JSON.parse(desktop("info", name, "--json"));
      const highest = Math.min(max_order ?? order, 400);
      await tab.go(`#${name}&n=${highest}&panel=0`);
      await tab.title(`${name} - order ${highest} `);
    }
  });

  test("it has the screen's own pixels at any ratio", async (t) => {
    for (const ratio of [1.25, 3]) {
      const tab = await browser.open(t, "#hilbert&n=6&line-width=1&panel=0", { viewport, deviceScaleFactor: ratio });
      const size = `${viewport.width * ratio}x${viewport.height * ratio}`;
      await tab.shows(readPng(exported("expected.png", "#hilbert&n=6&line-width=1", "--size", size)), size);
    }
  });
});
