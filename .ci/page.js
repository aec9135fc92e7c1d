// The checks of .ci/page, run in the folder that holds the recording. Each starts its own server, on loopback.
"use strict";
const assert = require("node:assert/strict");
const { execSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { chromium } = require("playwright-core");

const LAPTOP = { width: 1280, height: 800 };
const HOSTILE = "<img src=x onerror=alert(1)> 'Ann' $(touch pwned)";

/** Runs `check` on a page of a fresh server, then stops that as Ctrl-C does. */
async function withPage(browser, { before = "", files = "", ...options }, check) {
  const server = spawn("sh", ["-c", `${before} exec sunder open --no-browser ${files}`],
    { env: { ...process.env, TMPDIR: path.resolve("temporary") }, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  try {
    const address = String(await Promise.race([once(server.stdout, "data"), ended])).trim();
    assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
    const tab = await (await browser.newContext({ viewport: LAPTOP, ...options })).newPage();
    tab.setDefaultTimeout(120_000);
    const faults = [];
    tab.on("pageerror", error => faults.push(error.stack));
    tab.on("console", message => /Content Security/.test(message.text()) && faults.push(message.text()));
    tab.on("dialog", dialog => { faults.push("a name ran as script"); dialog.dismiss(); });
    tab.on("request", request => request.url().startsWith(address) || faults.push(`it fetches ${request.url()}`));
    await tab.goto(address);
    await check(tab).catch(async error => {
      await tab.screenshot({ path: "where-it-failed.png" });
      faults.push(error.stack, await tab.textContent("#failure-text"));
    });
    assert.deepEqual(faults, []);
    await tab.close();
  } finally {
    server.kill("SIGINT");
    await ended;
  }
  assert.deepEqual(fs.readdirSync("temporary"), [], "Ctrl-C left temporary files");
}

const drop = (tab, ...files) => dropAt(tab, { x: 300, y: 300 }, ...files);

async function dropAt(tab, place, ...files) {
  const devtools = await tab.context().newCDPSession(tab);
  const data = { items: [], files: files.map(file => path.resolve(file)), dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "dragOver", "drop"]) await devtools.send("Input.dispatchDragEvent", { type, ...place, data });
}

const button = (tab, name) => tab.getByRole("button", { name, exact: true });
const lanes = tab => tab.evaluate(() => page.state.lanes);
const names = tab => tab.locator(".name").allTextContents();
const drawn = tab => tab.waitForFunction(() => page.timeline?.rows.every(row => row.lane.empty || (row.whole[page.timeline.kind] && !row.asking)));

async function look(tab, name) {
  if (await tab.isVisible(".lanes")) await drawn(tab);
  await tab.screenshot({ path: `${name}.png` });
  assert.ok(await tab.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} is too wide`);
}

async function separate(tab) {
  await tab.click("#separate");
  await tab.waitForFunction(() => page.state.failure || (page.state.separated && !page.state.outdated && !page.state.busy));
  assert.equal(await tab.textContent("#failure-text"), "");
}

async function dragOver(tab, from, to) {
  const { x, y, width } = await tab.locator(".lane canvas").first().boundingBox();
  const seconds = await tab.evaluate(() => page.timeline.seconds);
  await tab.mouse.move(x + width * from / seconds, y + 30);
  await tab.mouse.down();
  await tab.mouse.move(x + width * to / seconds, y + 30, { steps: 3 });
  await tab.mouse.up();
}

/** Saves, moves the files aside, runs the command that the page shows, and compares. Returns the files' names. */
async function saveAndCompare(tab, folder, choice) {
  await tab.click("#save");
  await tab.fill("[name=folder]", folder);
  await tab.check(`[value=${choice}]`);
  await tab.waitForFunction(() => $("#command").ariaBusy === "false");
  const foretold = await tab.textContent("#command");
  await look(tab, "saving");
  await button(tab, "Save").click();
  await tab.waitForFunction(name => page.state.failure || page.state.saved?.folder.endsWith(name), folder);
  assert.equal(await tab.textContent("#failure-text"), "");
  const listed = () => fs.readdirSync(folder, { recursive: true }).filter(file => fs.statSync(`${folder}/${file}`).isFile());
  const files = listed(), command = await tab.textContent("#saved-command");
  assert.equal(foretold, /labels\.txt|filters\/|demo\//.test(files) ? "" : command.replace(/ --force$/, ""));
  fs.cpSync(folder, `${folder} by page`, { recursive: true });
  for (const file of files) if (!/^(labels\.txt|filters\/|demo\/)/.test(file)) fs.writeFileSync(`${folder}/${file}`, "");
  execSync(command, { stdio: "pipe" });
  assert.deepEqual(listed(), files);
  for (const file of files) assert.ok(fs.readFileSync(`${folder}/${file}`).equals(fs.readFileSync(`${folder} by page/${file}`)), file);
  return files;
}

/** Plays all tracks against the inverted mixture. They cancel only if they are in step to the sample. */
async function checkInStep(tab) {
  const loudest = mixtureGain => tab.evaluate(async gain => {
    const { engine, player } = page.timeline;
    engine.setGains(engine.keys.map((key, n) => (n ? 1 : gain)));
    await new Promise(resume => setTimeout(resume, 200));
    const analyser = new AnalyserNode(engine.context, { fftSize: 32768 }), samples = new Float32Array(32768);
    engine.output.connect(analyser);
    const end = player.position + 1.5;
    while (player.position < end) await new Promise(resume => setTimeout(resume, 50));
    analyser.getFloatTimeDomainData(samples);
    return Math.max(...samples.map(Math.abs));
  }, mixtureGain);
  await tab.focus(".seek");
  await tab.keyboard.press("Home");
  await tab.keyboard.press("Space");
  await tab.waitForFunction(() => page.timeline.player.position > 0);
  const [alone, against] = [await loudest(0), await loudest(-1)];
  assert.ok(alone > 0.01 && against < alone / 1e4, `the tracks peak at ${alone}, and at ${against} less the mixture`);
  await tab.keyboard.press("Space");
}

async function checkKeys(tab) {
  const heard = () => tab.evaluate(() => page.timeline.engine.gains.flatMap((gain, n) => (gain ? [n] : [])));
  for (const [key, expected] of [["m", [0]], ["m", [1, 2, 3, 4]], ["2", [2]]]) {
    await tab.keyboard.press(key);
    assert.deepEqual(await heard(), expected);
  }
  for (const key of ["+", "+", "i", "ArrowRight", "ArrowRight", "o"]) await tab.keyboard.press(key);
  await tab.keyboard.press("Enter");
  assert.equal(await tab.textContent("#marking :focus"), "source-1");
  const view = () => tab.evaluate(() => page.timeline.state());
  const before = [await view(), await lanes(tab)];
  assert.ok(before[0].selection && before[0].view.to - before[0].view.from < 5);
  await tab.reload();
  await drawn(tab);
  assert.deepEqual([await view(), await lanes(tab)], before, "a reload lost something");
  for (const key of ["Escape", "2", "-", "-"]) await tab.keyboard.press(key);
}

async function fromDropToSavedTracks(tab) {
  await tab.waitForSelector("#empty");
  await look(tab, "empty");
  fs.writeFileSync("<b>cut short.wav", "RIFF");
  await drop(tab, "<b>cut short.wav");
  await tab.waitForSelector("#failure");
  assert.match(await tab.textContent("#failure"), /^\s*<b>cut short.wav /);
  await look(tab, "failed");

  await drop(tab, "interview.wav");
  await drawn(tab);
  await look(tab, "opened");
  await tab.click("#separate");
  await tab.waitForSelector("#busy");
  await look(tab, "busy");
  await tab.click("#cancel");
  await tab.waitForSelector("#busy", { state: "hidden" });
  assert.ok(await tab.isHidden("#failure"));
  await separate(tab);
  assert.deepEqual(await names(tab), ["Mixture", "source-1", "source-2", "source-3", "residual"]);
  await look(tab, "separated");
  await checkInStep(tab);
  await checkKeys(tab);

  await button(tab, "Rename or merge source-1").click();
  await look(tab, "renaming");
  await tab.keyboard.type(`${HOSTILE}\n`);
  await button(tab, `Rename or merge ${HOSTILE}`).waitFor();
  assert.ok((await saveAndCompare(tab, "as found", "mono")).includes("turns.rttm"));
  assert.ok(!fs.existsSync("pwned"));

  await dragOver(tab, 8.5, 9.5);
  await look(tab, "marking");
  await button(tab, HOSTILE).click();
  await tab.waitForSelector("#hint.urgent");
  const [, first] = await lanes(tab);
  const sounds = ({ turns }, time) => turns.filter(edge => edge < time).length % 2 === 1;
  assert.deepEqual([8.4, 8.6, 9.4, 9.6].map(time => sounds(first, time)), [false, true, true, false]);
  await button(tab, "Rename or merge source-2").click();
  await tab.locator("#others button").last().click();
  await tab.waitForFunction(() => page.state.labelled === 2);
  await look(tab, "merged");
  await tab.keyboard.press("Control+z");
  await tab.waitForFunction(() => page.state.labelled === 3);
  await separate(tab);
  assert.deepEqual(await names(tab), ["Mixture", HOSTILE, "source-2", "source-3", "residual"]);
  await button(tab, `Rename or merge ${HOSTILE}`).click();
  await tab.keyboard.type("Ann\n");
  await button(tab, "Rename or merge Ann").waitFor();
  assert.ok((await saveAndCompare(tab, "corrected", "images")).includes("Ann.wav"));
  await look(tab, "saved");

  await tab.click("#save");
  await button(tab, "Save").click();
  await tab.waitForSelector("#agree");
  await look(tab, "taken");
  await tab.click("#agree");
  await tab.waitForSelector("#saved");
}

async function demoAndFiltersOnATablet(tab) {
  await button(tab, "Try the demo").click();
  await drawn(tab);
  await drop(tab, "interview.wav");
  await tab.waitForFunction(() => page.state.recording.files[0] === "interview.wav" && !page.state.busy);
  await tab.click("summary");
  await look(tab, "tablet-menu");
  const picking = tab.waitForEvent("filechooser");
  await button(tab, "Load filter files…").click();
  await (await picking).setFiles(["a", "b", "c"].map(name => `scene/filters/${name}.wav`));
  await tab.waitForFunction(() => page.state.filters.length === 3);
  await separate(tab);
  assert.deepEqual(await names(tab), ["Mixture", "a", "b", "c", "residual"]);
  await button(tab, "Spectrogram").click();
  await dragOver(tab, 3, 5);
  await look(tab, "tablet-dark");
}

/** A limit on the size of files fails a write as a full disk does. */
async function aFullDisk(tab) {
  await drawn(tab);
  await tab.click("#separate");
  await tab.waitForSelector("#failure");
  assert.match(await tab.textContent("#failure"), /\.wav cannot be written/);
  await look(tab, "full-disk");
  await drop(tab, "interview.wav");
  await tab.waitForFunction(() => /cannot be copied/.test(page.state.failure));
  fs.writeFileSync("labels.txt", "0\t2.5\tAnn\n3\t5\tBob\n");
  await drop(tab, "labels.txt");
  await button(tab, "Rename or merge Bob").waitFor();
  await look(tab, "labelled");
}

async function anHour(tab) {
  const devtools = await tab.context().browser().newBrowserCDPSession();
  const slowly = { polling: 250 };
  let megabytes = 0;
  const weigh = async () => {
    for (const { type, id } of (await devtools.send("SystemInfo.getProcessInfo")).processInfo) {
      if (type === "renderer") megabytes = Math.max(megabytes, /VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${id}/status`))[1] / 1024);
    }
  };
  const seconds = async work => {
    const start = performance.now();
    await work();
    return (performance.now() - start) / 1000;
  };
  tab.setDefaultTimeout(3_600_000);
  await tab.waitForSelector("#empty");
  const opening = await seconds(() => drop(tab, "hour.wav").then(() => drawn(tab)));
  await look(tab, "hour-opened");
  const separating = await seconds(async () => {
    await tab.click("#separate");
    await tab.waitForFunction(() => page.state.busy?.done > 0.3, null, slowly);
    await look(tab, "hour-busy");
    await tab.waitForFunction(() => page.state.busy?.title !== "Separating", null, slowly);
  });
  await tab.waitForFunction(() => page.state.separated && !page.state.busy);
  await look(tab, "hour-separated");
  await button(tab, "Play").click();
  for (const kind of ["Spectrogram", "Waveform"]) {
    await button(tab, kind).click();
    await button(tab, "All").click();
    for (let n = 0; n < 12; n++) {
      await tab.locator(".seek").fill(String(250 * n + 100));
      await tab.keyboard.press("+");
      await tab.locator(".lane canvas").first().hover();
      for (let turn = 0; turn < 5; turn++) await tab.mouse.wheel(200, 0);
      await drawn(tab);
    }
    await look(tab, `hour-${kind.toLowerCase()}`);
  }
  await tab.waitForFunction(() => page.timeline.player.position > 2850 + 90, null, slowly);
  await weigh();
  console.log(`first picture ${opening.toFixed(1)} s, separating ${separating.toFixed(0)} s, the tab's peak ${megabytes.toFixed(0)} MB`);
  assert.ok(opening < separating / 10 && megabytes < 500);
}

module.exports = { button, checkInStep, dragOver, drawn, drop, dropAt, lanes, look, names, saveAndCompare, separate, withPage };

if (require.main === module) (async () => {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: process.env.CHROMIUM_FLAGS_QUIET.split(" ") });
  try {
    if (process.argv[2] === "hour") return await withPage(browser, {}, anHour);
    await withPage(browser, { before: "ulimit -f 1000;", files: "interview.wav" }, aFullDisk);
    await withPage(browser, { viewport: { width: 768, height: 1024 }, colorScheme: "dark", hasTouch: true }, demoAndFiltersOnATablet);
    await withPage(browser, {}, fromDropToSavedTracks);
    assert.ok(fs.existsSync("corrected/Ann.wav"), "Ctrl-C removed a saved track");
    console.log("page: from a dropped recording to the tracks that its command gives");
  } finally {
    await browser.close();
  }
})();
