// Photographs the page at a phone's size, for the manual. scripts/screenshots joins the pictures.

import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Browser, PHONE } from "./browser.js";

/** A software adapter needs this many milliseconds for the thumbnails and the picture at rest. */
const SETTLING_TIME = 20_000;
const SHOTS = [
  { link: "#hilbert3d&n=3", keys: [] },
  { link: "#gosper&n=3", keys: ["1"] },
  { link: "#plant&n=5", keys: ["3"] },
];

const browser = await Browser.launch("webgpu");
for (const [number, { link, keys }] of SHOTS.entries()) {
  const tab = await browser.open({ after() {} }, link, { ...PHONE, deviceScaleFactor: 1.5 });
  await tab.press(...keys);
  await sleep(SETTLING_TIME);
  await tab.page.screenshot({ path: join(process.argv[2], `phone-${number}.png`) });
  await tab.page.close();
}
await browser.close();
