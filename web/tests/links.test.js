// The address, and what survives a reload.

import assert from "node:assert/strict";
import { test } from "node:test";
import { exported, linkTo, onBothBackends, until } from "./browser.js";
import { readPng } from "./pictures.js";

const storedDrafts = (tab) =>
  tab.page.evaluate(() =>
    Object.keys(localStorage)
      .filter((key) => key.startsWith("curvescope.draft."))
      .map((key) => JSON.parse(localStorage[key]).text),
  );

onBothBackends((browser) => {
  test("the address holds a view deep in order 32, for a reload and for the desktop", async (t) => {
    const viewport = { width: 400, height: 300 };
    const tab = await browser.open(t, "#hilbert&n=32&center=4000000000,17&span=40&panel=0", { viewport });
    await tab.page.mouse.move(100, 77);
    await tab.page.mouse.wheel(0, -300);
    await tab.address(/span=20\./);
    const address = await tab.settledAddress();
    const expected = readPng(exported("expected.png", address, "--size", "400x300"));
    await tab.shows(expected, "the zoomed view");
    await tab.reload();
    await tab.shows(expected, "the reloaded view");
    assert.equal(await tab.settledAddress(), address);
  });

  test("K copies the link, without the choice of back end", async (t) => {
    const tab = await browser.tab(t);
    await tab.page.goto(`${browser.address}#koch&n=2&backend=webgl`);
    await tab.started("webgl");
    await tab.press("ArrowUp");
    await tab.address(/#koch&n=3&backend=webgl$/);
    await tab.press("k");
    await until("the link", async () => (await tab.clipboard()) === `${browser.address}#koch&n=3`);
  });

  test("a link's text stays text, and a damaged link says what is wrong", async (t) => {
    const markup = "<img src=x onerror=alert(1)>";
    const tab = await browser.open(t, linkTo(`name: ${markup}\naxiom: F`, 0));
    await tab.title(markup);
    await tab.go(`#hilbert&span=${encodeURIComponent(markup)}`);
    await tab.announces(/the link is damaged at `span=.*<img src=x/);
    assert.equal(await tab.page.locator("img[src=x]").count(), 0);
    assert.match(await tab.settledAddress(), /span=/);
    await tab.go("#hilbert&data=secret.txt");
    await tab.announces(/cannot name a file/);
  });

  test("it works in a frame", async (t) => {
    const tab = await browser.tab(t);
    await tab.page.setContent(`<iframe width="300" height="300" src="${browser.address}#koch&n=2&panel=0"></iframe>`);
    const frame = tab.page.frames()[1];
    await frame.waitForSelector("#loading", { state: "hidden" });
    await tab.page.mouse.click(30, 30);
    await tab.press("ArrowUp");
    await until("order 3", async () => (await frame.title()).includes("order 3 "));
  });

  test("typed text survives a reload, and a closed tab", async (t) => {
    const tab = await browser.open(t, linkTo("axiom: F", 1));
    await tab.press("e");
    await tab.page.keyboard.type("+F\nname: mine");
    await tab.address(/mine/);
    await tab.reload();
    await tab.title("mine - ");
    assert.deepEqual(await storedDrafts(tab), ["axiom: F+F\nname: mine"]);

    await tab.page.goto("about:blank");
    await tab.page.goto(browser.address);
    await tab.started();
    await tab.title("hilbert - ");
    await tab.press("Enter");
    await tab.title("mine - ");
  });

  test("a reload keeps the view while the text has a typo", async (t) => {
    const tab = await browser.open(t, `${linkTo("axiom: F+F", 1)}&center=1,0&span=7`);
    await tab.press("e");
    await tab.page.keyboard.type("[");
    await until("the draft", async () => (await storedDrafts(tab))[0] === "axiom: F+F[");
    await tab.reload();
    await tab.title("custom - ");
    await tab.press("e", "Control+End");
    await tab.page.keyboard.type("F]");
    await tab.address(/F%2BF%5BF%5D&.*center=1,0&span=7/);
  });

  test("pasted rows stay out of the address, and Ctrl+Z brings the grammar back", async (t) => {
    const tab = await browser.open(t, linkTo("name: mine\naxiom: F", 1));
    await tab.paste("name,city\nAda,Lima");
    await until("the draft", async () => (await storedDrafts(tab))[0]?.includes("mine"));
    assert.doesNotMatch(await tab.settledAddress(), /Lima/);
    await tab.press("ArrowRight");
    await tab.title("hilbert - ");
    await tab.press("Control+z", "Control+z");
    await tab.title("mine - ");
  });

  test("declining to go back leaves the history as it was", async (t) => {
    const tab = await browser.open(t, "#dragon&n=3");
    await tab.go("#koch&n=2");
    await tab.title("koch");
    await tab.press("e");
    await tab.page.keyboard.type("name: mine");
    await tab.address(/mine/);
    await tab.page.goBack();
    assert.match(await tab.settledAddress(), /#dragon&n=3$/);
    await tab.press("Escape");
    await tab.address(/mine/);
    await tab.page.goBack();
    assert.match(await tab.settledAddress(), /#dragon&n=3$/);
    await tab.press("d");
    await tab.title("dragon");
  });

  test("the background is remembered, but a link has its own", async (t) => {
    const tab = await browser.open(t, "#hilbert3d&n=1");
    await tab.click(165, 278);
    await tab.address(/background=/);
    await tab.page.goto(browser.address);
    await tab.started();
    await tab.address(/#hilbert&.*background=/);
    await tab.go("#dragon&n=3");
    await tab.title("dragon");
    assert.match(await tab.settledAddress(), /#dragon&n=3$/);
  });

  test("settings and drafts of the first format open", async (t) => {
    const tab = await browser.open(t, "#koch");
    await tab.page.evaluate(() => {
      localStorage["curvescope.settings"] = `{"version": 1, "background": "#102030"}`;
      localStorage["curvescope.draft.1-2"] = `{"origin": "preset koch", "text": "name: old\\naxiom: F", "written": 1}`;
    });
    await tab.page.goto(browser.address);
    await tab.started();
    await tab.press("Enter");
    await tab.address(/#grammar=name%3A%20old.*background=%23102030/);
  });
});
