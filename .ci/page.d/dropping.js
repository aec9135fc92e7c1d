// Files are taken for what they are, and nothing is dropped unasked.
"use strict";
/* global page */
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { button, dragOver, drop, dropAt, names, saveAndCompare, separate } = require("../page.js");
const { act, agree, decline, likeness, lookAtBoth, press, rename, saveIn, sounds } = require("./steps.js");

const FILTERS = ["a", "b", "c"].map(name => `scene/filters/${name}.wav`);
const FILTER_ZONE = { x: 1200, y: 300 };

const dropped = (tab, ...files) => act(tab, () => drop(tab, ...files));
const files = tab => tab.evaluate(() => page.state.recording?.files);

async function whatIsNoRecording(tab) {
  await tab.waitForSelector("#empty");
  fs.writeFileSync("notes.txt", "Bring the long cable.\n");
  await dropped(tab, "notes.txt");
  assert.match(await tab.innerText("#failure"), /notes\.txt/);
  await dropped(tab, FILTERS[0]);
  await decline(tab, /a\.wav sounds like a room's impulse response/);

  // A tag in front hides from the first bytes what ffmpeg would still take for a list of other files.
  const list = `#EXTM3U\n#EXT-X-TARGETDURATION:9\n#EXTINF:9,\n${fs.realpathSync("interview.mp3")}\n#EXT-X-ENDLIST\n`;
  fs.writeFileSync("list.m3u8", `ID3\x03\0\0\0\0\0\0${list}`);
  await dropped(tab, "list.m3u8");
  assert.match(await tab.innerText("#failure"), /^list\.m3u8 is a playlist/);

  // The page finds this fault itself, and it must outlast the server's next answer.
  fs.mkdirSync("no sound");
  await drop(tab, "no sound");
  await tab.waitForSelector("#failure");
  await tab.evaluate(() => page.send("state"));
  assert.match(await tab.innerText("#failure"), /folder no sound holds no sound files/);
  assert.equal(await files(tab), undefined);
}

/** The right microphone's recorder started 3 s before the left one's. */
async function microphonesOneAtATime(tab) {
  await dropped(tab, "recorders/left.wav");
  assert.match(await tab.innerText("#warnings"), /left\.wav is mono, and one microphone is not enough/);
  assert.ok(await tab.isDisabled("#separate"));
  await lookAtBoth(tab, "one-microphone");
  await dropped(tab, "recorders/right.wav");
  assert.deepEqual(await files(tab), ["left.wav", "right.wav"]);
  assert.ok(await tab.isHidden("#warnings"));
  await press(tab, "Remove right.wav");
  assert.deepEqual(await files(tab), ["left.wav"]);

  await dropped(tab, "elsewhere.wav");
  await decline(tab, /^elsewhere\.wav shares no sound with left\.wav\. Open elsewhere\.wav as another recording\?/);
  await act(tab, () => dropAt(tab, { x: 800, y: 300 }, "elsewhere.wav"));
  assert.match(await tab.innerText("#failure"), /shares no sound.*the command 'sunder separate'/s);

  await dropped(tab, "recorders");
  assert.deepEqual(await files(tab), ["left.wav", "right.wav"]);
  const { Mixture: before } = await sounds(tab);
  await separate(tab);
  const { Mixture: after, ...tracks } = await sounds(tab);
  for (const mixture of [before, after]) assert.ok(likeness(mixture, ...Object.values(tracks)) > 60, "the mixture is out of step");
  await saveIn(tab, "reported", { report: true });
  const right = file => new Float32Array(new Uint8Array(execFileSync("sox", ["-V1", file, "-t", "f32", "-", "remix", "2", "norm"], { maxBuffer: 1 << 26 })).buffer);
  assert.ok(likeness(right("interview.wav"), right("reported/report-audio/mixture.wav")) > 30, "the report's mixture is out of step");
  await rename(tab, "source-1", "Ann");

  await tab.setViewportSize({ width: 1280, height: 400 });
  await tab.locator(".keys").scrollIntoViewIfNeeded();
  await dropped(tab, "notes.txt");
  assert.ok(await tab.evaluate(() => scrollY > 0 && document.querySelector("#failure").getBoundingClientRect().top >= 0), "an error is out of view");
  await tab.setViewportSize({ width: 1280, height: 800 });
  await lookAtBoth(tab, "failed");
}

/** Starts with unsaved tracks. */
async function filters(tab) {
  await dropped(tab, "interview.wav");
  await agree(tab, /not saved will be lost/);
  await act(tab, () => dropAt(tab, FILTER_ZONE, "tagged.wav"));
  await decline(tab, /'tagged' sounds like a recording/);
  await act(tab, () => dropAt(tab, FILTER_ZONE, "scene/filters"));
  await separate(tab);
  assert.deepEqual(await names(tab), ["Mixture", "a", "b", "c", "residual"]);
  await saveAndCompare(tab, "filtered", "images");

  await button(tab, "Rename or merge a").click();
  await act(tab, () => tab.locator("#others button").first().click());
  await decline(tab, /drops the filters \(a\.wav, b\.wav, c\.wav\)/);
  await dragOver(tab, 1, 2);
  await press(tab, "b");
  assert.equal(await tab.evaluate(() => page.state.filters.length), 3);
  await agree(tab, /drops the filters/);
  await tab.waitForSelector("#marking", { state: "hidden" });
}

/** Starts with a mark that came after a save, and saves again: the tracks, which lack that mark. */
async function unsavedMarks(tab) {
  await tab.click("#save");
  await press(tab, "Save");
  await agree(tab, /holds earlier files/);
  await dropped(tab, "tagged.wav");
  await lookAtBoth(tab, "unsaved");
  await agree(tab, /marks and names that you have not saved/);
  assert.deepEqual(await files(tab), ["tagged.wav"]);
}

module.exports = { filters, microphonesOneAtATime, unsavedMarks, whatIsNoRecording };
