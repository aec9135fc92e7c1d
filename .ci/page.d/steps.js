// What a user does on the page, and what they see of it, for the checks in this folder.
"use strict";
/* global page */
const assert = require("node:assert/strict");
const { button, lanes, look } = require("../page.js");

const PHONE = { width: 390, height: 844 };

/** Does something that makes the page post, and waits until the page shows what came of it. */
async function act(tab, action) {
  const answered = tab.waitForResponse(answer => answer.request().method() === "POST" && !/\/(upload|dismiss)\?/.test(answer.url()));
  await action();
  await (await answered).finished();
  await tab.evaluate(() => page.send("state"));
  await tab.waitForFunction(() => !page.state.busy && !page.files.busy);
}

const press = (tab, name) => act(tab, () => button(tab, name).click());

/** Expects a question with these words, and agrees to it. */
async function agree(tab, words) {
  assert.match(await tab.innerText("#question"), words);
  await act(tab, () => tab.click("#agree"));
}

/** Expects a question with these words, and declines it. */
async function decline(tab, words) {
  assert.match(await tab.innerText("#question"), words);
  await tab.click("#question .dismiss");
  await tab.waitForSelector("#question", { state: "hidden" });
}

async function rename(tab, from, to) {
  await button(tab, `Rename or merge ${from}`).click();
  await act(tab, () => tab.keyboard.type(`${to}\n`));
}

async function saveIn(tab, folder, { report = false } = {}) {
  await tab.click("#save");
  await tab.fill("[name=folder]", folder);
  await tab.setChecked("[name=report]", report);
  await press(tab, "Save");
}

const sources = async tab => (await lanes(tab)).filter(lane => lane.kind === "source");

/** Promises what each lane plays, by its name: the left samples and then the right, a second at a time. */
async function sounds(tab) {
  const { frames, rate } = await tab.evaluate(() => page.state.recording), all = {};
  for (const { name, key } of await lanes(tab)) {
    const pieces = [];
    for (let from = 0; from < frames; from += rate) {
      const answer = await fetch(`${tab.url()}sound?lanes=${key}&from=${from}&frames=${Math.min(rate, frames - from)}`);
      pieces.push(Buffer.from(await answer.arrayBuffer()));
    }
    all[name] = new Float32Array(new Uint8Array(Buffer.concat(pieces)).buffer);
  }
  return all;
}

/** Returns by how many dB a sound is above its difference from the sum of some parts. */
function likeness(sound, ...parts) {
  let signal = 0, error = 0;
  sound.forEach((sample, n) => {
    signal += sample ** 2;
    error += parts.reduce((rest, part) => rest - part[n], sample) ** 2;
  });
  return 10 * Math.log10(signal / error);
}

/** Takes pictures of this state on a phone and on a laptop. Whatever the page says must be in view, in whole words. */
async function lookAtBoth(tab, name) {
  for (const size of [PHONE, tab.viewportSize()]) {
    await tab.setViewportSize(size);
    await look(tab, `${name}-${size.width}`);
    const misfits = await tab.evaluate(() => [...document.querySelectorAll("#notices :is(b, span, p, button), .level")]
      .filter(part => part.checkVisibility())
      .filter(part => {
        const { top, width, height } = part.getBoundingClientRect();
        return part.matches(".level") ? width < 60 : top < 0 || top > innerHeight || (height > 45 && width < 200);
      })
      .map(part => part.outerHTML));
    assert.deepEqual(misfits, [], `${name} at ${size.width} px`);
  }
}

module.exports = { act, agree, decline, likeness, lookAtBoth, press, rename, saveIn, sounds, sources };
