// The page's size, and its moving frames against the desktop program's on the same SwiftShader adapter.
// docs/performance.md has the method. scripts/bench-web runs this on a virtual display.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { Browser, scratch, until } from "./browser.js";

const WINDOW = { width: 1280, height: 800 };
const ROUNDS = 3;
const WARM_UP = 3000;
const DURATION = 6000;
/** A zoom eases for longer than this many milliseconds, so the view never rests. */
const KEY_INTERVAL = 200;
const MAX_MEGABYTES = 3.5;
const MAX_RATIO = 1.5;
const DRIVER = process.env.SWIFTSHADER ?? "/usr/lib/chromium/vk_swiftshader_icd.json";

const CASES = [
  { link: "#hilbert3d&n=5", start: "r", keys: [] },
  { link: "#hilbert&n=32&span=2e9", keys: ["PageUp", "PageDown"] },
];

/** Without a GPU, either SwiftShader or Chromium's own software puts the canvas on the screen. */
const COMPOSITORS = { "composited on SwiftShader": [], "composited in software": ["--disable-gpu-compositing"] };
const SETUPS = ["webgpu", "webgl"].flatMap((backend) =>
  Object.entries(COMPOSITORS).map(([compositor, flags]) => ({ name: `${backend}, ${compositor}`, backend, flags })),
);

const isFrame = ({ line }) => line.includes("painting a moving frame");

/** Keeps the view moving, and returns the milliseconds from one frame to the next. */
async function timeFrames({ start, keys }, press, takeLog) {
  const move = async (duration) => {
    for (let count = 0, end = Date.now() + duration; Date.now() < end; count++) {
      await Promise.all([keys.length && press(keys[count % keys.length]), sleep(KEY_INTERVAL)]);
    }
  };
  if (start) await press(start);
  await move(WARM_UP);
  await takeLog();
  await move(DURATION);
  const log = await takeLog();
  if (log.some(({ line }) => /render_scale: 0/.test(line))) throw new Error("a frame had less than full resolution");
  const frames = log.filter(isFrame);
  return (frames.at(-1).time - frames[0].time) / (frames.length - 1);
}

async function onDesktop(motion) {
  const folders = { XDG_CONFIG_HOME: scratch, XDG_STATE_HOME: scratch, XDG_RUNTIME_DIR: scratch };
  const env = { ...process.env, ...folders };
  // SwiftShader cannot present to an Xlib window, so the program runs in a Wayland compositor.
  const size = [`--width=${WINDOW.width}`, `--height=${WINDOW.height}`];
  const words = ["--backend=x11-backend.so", "--use-pixman", "--shell=kiosk-shell.so", "--socket=bench", ...size];
  const weston = spawn("weston", words, { env, stdio: "ignore" });
  await until("the compositor", () => existsSync(join(scratch, "bench")));
  const adapter = { WAYLAND_DISPLAY: "bench", VK_ICD_FILENAMES: DRIVER, WGPU_BACKEND: "vulkan" };
  const program = spawn(process.env.CURVESCOPE, [motion.link, "--full-resolution"], {
    env: { ...env, ...adapter, RUST_LOG: "curvescope::display=debug" },
  });
  const log = [];
  createInterface(program.stderr).on("line", (line) => log.push({ line, time: performance.now() }));
  const xdotool = (...words) => promisify(execFile)("xdotool", words);
  try {
    await until("the first frame", () => log.some(isFrame));
    await sleep(WARM_UP / 2);
    // Without a window manager, keys go to the window under the pointer. A click on the panel's edge does nothing else.
    await xdotool("mousemove", "3", "3", "click", "1");
    const press = (key) => xdotool("key", key.replace("Page", "Page_"));
    return await timeFrames(motion, press, () => log.splice(0));
  } finally {
    for (const child of [program, weston]) {
      if (child.kill()) await once(child, "exit");
    }
  }
}

async function inPage(motion, { backend, flags }, served) {
  const browser = await Browser.launch(backend, flags);
  try {
    const tab = await browser.open({ after() {} }, `?log=debug&full-resolution${motion.link}`, { viewport: WINDOW });
    browser.served.forEach((file) => served.add(file));
    await tab.worker().evaluate(() => {
      self.lines = [];
      console.log = (line) => self.lines.push({ line, time: performance.now() });
    });
    return await timeFrames(
      motion,
      (key) => tab.press(key),
      () => tab.worker().evaluate(() => self.lines.splice(0)),
    );
  } finally {
    await browser.close();
  }
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const row = (name, value, max) => `${name}\t${value.toFixed(2)}\t${max}\t${value <= max ? "met" : "missed"}`;

const served = new Set();
const rows = [];
for (const motion of CASES) {
  const ratios = SETUPS.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    const baseline = await onDesktop(motion);
    for (const [number, setup] of SETUPS.entries()) {
      const time = await inPage(motion, setup, served);
      console.error(`${motion.link} on ${setup.name}: ${time.toFixed(0)} ms against ${baseline.toFixed(0)} ms`);
      ratios[number].push(time / baseline);
    }
  }
  rows.push(...SETUPS.map(({ name }, number) => row(`${motion.link} on ${name}`, median(ratios[number]), MAX_RATIO)));
}
const bytes = [...served].reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0);
console.log([...rows, row("megabytes loaded, gzipped", bytes / 1e6, MAX_MEGABYTES)].join("\n"));
