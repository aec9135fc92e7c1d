// Corrections change what they say, and nothing else.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { button, dragOver, names, saveAndCompare, separate } = require("../page.js");
const { act, agree, decline, likeness, lookAtBoth, press, rename, saveIn, sounds, sources } = require("./steps.js");

/** Another separation of the same voice is about this near, in dB; one that holds or lacks another voice is not. */
const SAME_VOICE = 10;

const count = (tab, number) => act(tab, () => tab.selectOption("#count", String(number)));

function assertSame(name, sound, ...parts) {
  const near = likeness(sound, ...parts);
  assert.ok(near > SAME_VOICE, `${name} is only ${near.toFixed(1)} dB from what it should be`);
}

async function merge(tab, from, into) {
  await button(tab, `Rename or merge ${from}`).click();
  await act(tab, () => tab.locator("#others").getByRole("button", { name: into, exact: true }).click());
}

async function replacing(tab) {
  await saveIn(tab, "A", { report: true });
  fs.cpSync("A", "B", { recursive: true });
  fs.writeFileSync("B/residual.wav", "mine");
  fs.writeFileSync("A/notes.txt", "mine");
  await rename(tab, "source-1", "Ann");
  await saveIn(tab, "A");
  await lookAtBoth(tab, "replacing");
  await tab.click("#save");
  await tab.fill("[name=folder]", "B");
  await tab.click("#saving .close");
  await agree(tab, /\/A holds.*replaced: residual.wav, source-2.wav, source-3.wav, turns.rttm, turns.txt\s.*removed.*report.html, source-1.wav/s);
  assert.equal(fs.readFileSync("B/residual.wav", "utf8"), "mine");
  assert.deepEqual(fs.readdirSync("A").sort(), ["Ann.wav", "notes.txt", "residual.wav", "source-2.wav", "source-3.wav", "turns.rttm", "turns.txt"]);
  await lookAtBoth(tab, "saved");
}

/** Starts with a lane named Ann. */
async function namesStayWithTheirVoices(tab) {
  await rename(tab, "source-2", "Zoe\u0308");
  await rename(tab, "source-3", "zo\u00eb");
  await lookAtBoth(tab, "name-in-use");
  await decline(tab, /Another lane is named 'Zo\u00eb'/);
  await rename(tab, "source-3", "Cleo");
  const named = ["Ann", "Zo\u00eb", "Cleo"], before = await sounds(tab);
  for (const number of [2, 3]) {
    await count(tab, number);
    await separate(tab);
    assert.equal((await names(tab)).filter(name => named.includes(name)).length, number);
  }
  const after = await sounds(tab);
  for (const name of named) assertSame(name, after[name], before[name]);
}

/** Marks a second of each voice before any separation, in the middle of a turn that `known` lanes have. */
async function theTurnsAreOneValue(tab, known) {
  const total = ({ turns }) => turns.reduce((sum, edge, n) => sum + (n % 2 ? edge : -edge), 0);
  for (const { name, turns } of known) {
    const middle = (turns[0] + turns[1]) / 2;
    await dragOver(tab, middle - 0.7, middle + 0.7);
    await tab.click("#newcomer");
    await act(tab, () => tab.keyboard.type(`${name.normalize("NFD")}\n`));
    await tab.waitForSelector("#marking", { state: "hidden" });
  }
  await separate(tab);
  const found = await sources(tab);
  assert.deepEqual(found.map(lane => lane.name), known.map(lane => lane.name));
  for (const lane of found) assert.ok(total(lane) > 3, `${lane.name} shows only its mark`);

  await tab.click("#save");
  await tab.fill("[name=folder]", "marked");
  await tab.waitForSelector("#command-later");
  await lookAtBoth(tab, "saving");
  await tab.click("#saving .close");
  await saveAndCompare(tab, "marked", "images");
  for (const [link, file] of [["#audacity", "turns.txt"], ["#rttm", "turns.rttm"]]) {
    await tab.click("summary");
    const [download] = await Promise.all([tab.waitForEvent("download"), tab.click(link)]);
    const lines = path => fs.readFileSync(path, "utf8").split("\n").sort();
    assert.deepEqual(lines(await download.path()), lines(`marked/${file}`));
  }
  const saved = fs.readFileSync("marked/turns.txt", "utf8").trim().split("\n").map(line => line.split("\t"));
  for (const { name, turns } of found) {
    assert.deepEqual(turns, saved.filter(line => line[2] === name).flatMap(line => line.slice(0, 2).map(time => Number(Number(time).toFixed(3)))));
  }

  const middle = (found[0].turns[0] + found[0].turns[1]) / 2;
  await dragOver(tab, middle - 0.2, middle + 0.2);
  await tab.check("#together");
  await lookAtBoth(tab, "marking");
  await press(tab, found[1].name);
  const marked = await sources(tab);
  assert.deepEqual([marked[0].turns, marked[2].turns], [found[0].turns, found[2].turns], "a mark changed other lanes");
  assert.ok(Math.abs(total(marked[1]) - total(found[1]) - 0.4) < 0.05, "a mark must add to the turns that were found");
}

async function aSpareLaneInTheDemo(tab) {
  await press(tab, "Try the demo");
  await separate(tab);
  await saveAndCompare(tab, "demo", "images");
  const before = await sounds(tab), voices = (await sources(tab)).map((lane, n) => `Voice ${n + 1}`);
  for (const [n, { name }] of (await sources(tab)).entries()) {
    await rename(tab, name, voices[n]);
    before[voices[n]] = before[name];
  }
  await count(tab, voices.length + 1);
  await separate(tab);
  await lookAtBoth(tab, "spare");
  const spare = (await sources(tab)).filter(lane => !voices.includes(lane.name));
  assert.equal(spare.length, 1);
  await button(tab, `Rename or merge ${spare[0].name}`).click();
  await lookAtBoth(tab, "renaming");
  await press(tab, "Remove it, to the residual");
  assert.deepEqual((await sources(tab)).filter(lane => !lane.turns.length).map(lane => lane.name), [spare[0].name]);
  await act(tab, () => tab.keyboard.press("Control+z"));

  // Merging it away must do as well, and then into the voice that it holds most of.
  const split = await sounds(tab), nearness = name => likeness(before[name], split[name], split[spare[0].name]) - likeness(before[name], split[name]);
  await merge(tab, spare[0].name, voices.toSorted((a, b) => nearness(b) - nearness(a))[0]);
  await separate(tab);
  const after = await sounds(tab);
  assert.deepEqual(Object.keys(after).sort(), ["Mixture", ...voices, "residual"]);
  for (const name of voices) assertSame(name, after[name], before[name]);
}

/** The first and the last voice sit farthest apart, with the others between them. */
async function aMergeInTheDemo(tab) {
  await press(tab, "Try the demo");
  await separate(tab);
  const before = await sounds(tab), [first, ...others] = (await sources(tab)).map(lane => lane.name), last = others.pop();
  await merge(tab, last, first);
  await lookAtBoth(tab, "merged");
  await separate(tab);
  const after = await sounds(tab);
  assert.deepEqual(await names(tab), ["Mixture", first, ...others, "residual"]);
  assertSame(`${first} with ${last}`, after[first], before[first], before[last]);
  for (const name of others) assertSame(name, after[name], before[name]);
}

async function aVoiceGoesToTheResidual(tab) {
  await press(tab, "Try the demo");
  await separate(tab);
  const before = await sounds(tab), [removed, ...others] = (await sources(tab)).map(lane => lane.name);
  await button(tab, `Rename or merge ${removed}`).click();
  await press(tab, "Remove it, to the residual");
  await separate(tab);
  const after = await sounds(tab);
  assert.deepEqual(await names(tab), ["Mixture", ...others, "residual"]);
  assertSame(`the residual with ${removed}`, after.residual, before.residual, before[removed]);
  for (const name of others) assertSame(name, after[name], before[name]);
}

module.exports = { aMergeInTheDemo, aSpareLaneInTheDemo, aVoiceGoesToTheResidual, namesStayWithTheirVoices, replacing, theTurnsAreOneValue };
