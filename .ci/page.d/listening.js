// The keys and the player's switches do what they say.
"use strict";
/* global page */
const assert = require("node:assert/strict");
const { button, drawn } = require("../page.js");
const { lookAtBoth } = require("./steps.js");

const playing = tab => tab.evaluate(() => page.timeline.player.playing);
const heard = tab => tab.evaluate(() => page.timeline.engine.gains.flatMap((gain, n) => (gain ? [n] : [])));

async function checkSpacePlays(tab, after) {
  for (const expected of [true, false]) {
    await tab.keyboard.press("Space");
    assert.equal(await playing(tab), expected, `Space after ${after}`);
  }
}

/** Separates by a double click, and presses keys meanwhile. The page's polls are held, so that it surely is meanwhile. */
async function whileSeparating(tab) {
  await drawn(tab);
  let release;
  const held = new Promise(resolve => { release = resolve; }), posts = [];
  await tab.route("**/state?*", route => held.then(() => route.continue()));
  tab.on("request", request => request.method() === "POST" && posts.push(request.url()));
  await tab.dblclick("#separate", { force: true });
  await tab.waitForSelector("#busy");
  await checkSpacePlays(tab, "Separate");
  await tab.keyboard.press("Enter");
  await lookAtBoth(tab, "busy");
  release();
  await tab.waitForFunction(() => !page.state.busy);
  await tab.unrouteAll({ behavior: "wait" });
  assert.deepEqual(posts.filter(address => address.includes("cancel")), []);
  assert.ok(await tab.evaluate(() => page.state.separated));
  assert.ok(await tab.isHidden("#failure"));
}

async function whereverTheMouseWas(tab) {
  const pressed = () => tab.$$eval("[aria-pressed=true]", all => all.map(one => one.ariaLabel ?? one.textContent));
  for (const name of ["Solo source-1", "Mute source-2", "Waveform", "Zoom in", "All"]) {
    await button(tab, name).click();
    const before = await pressed();
    await checkSpacePlays(tab, name);
    assert.deepEqual(await pressed(), before);
  }
  await tab.click("#count");
  await tab.keyboard.press("Escape");
  await checkSpacePlays(tab, "the count");
  await tab.keyboard.press("7");
  assert.equal(await tab.inputValue("#count"), "0");

  await tab.locator(".level").first().click();
  const place = () => tab.evaluate(() => [page.timeline.player.position, page.timeline.player.strips[0].db]);
  const [position, level] = await place();
  await tab.keyboard.press("ArrowRight");
  assert.ok((await place())[0] > position && (await place())[1] === level, "an arrow after a level must seek");

  await button(tab, "Mute source-1").click();
  assert.deepEqual(await heard(tab), [], "a lane is heard with Mute lit");
  for (const key of ["i", "Enter"]) await tab.keyboard.press(key);
  assert.equal(await tab.textContent("#marking :focus"), "source-1");
  for (const key of ["Escape", "1"]) await tab.keyboard.press(key);
  assert.deepEqual(await heard(tab), [1]);

  // Whoever comes by Tab can still press a button with Space.
  await button(tab, "Solo source-1").click();
  for (const key of ["Tab", "Space"]) await tab.keyboard.press(key);
  assert.deepEqual([await heard(tab), await playing(tab)], [[3, 4], false]);
  for (const name of ["Mute source-1", "Mute source-2"]) await button(tab, name).click();
}

async function theViewGoesToWhatPlays(tab) {
  await tab.focus(".seek");
  for (const key of ["Home", "+", "+", "+"]) await tab.keyboard.press(key);
  await tab.locator(".lane canvas").first().hover();
  await tab.mouse.wheel(5000, 0);
  await tab.waitForFunction(() => page.timeline.view.from > 3);
  await tab.keyboard.press("Space");
  assert.ok(await tab.evaluate(() => page.timeline.view.from <= page.timeline.player.position));
  await tab.keyboard.press("Space");
  await button(tab, "All").click();
}

module.exports = { theViewGoesToWhatPlays, whereverTheMouseWas, whileSeparating };
