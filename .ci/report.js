// The checks of .ci/report, run in the folder that holds the reports.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const audible = page => page.$$eval("audio", all => all.flatMap((audio, n) => (audio.muted ? [] : [n])));
const times = page => page.$$eval("audio", all => all.map(audio => audio.currentTime));

async function open(browser, folder, options) {
  const page = await (await browser.newContext({ offline: true, ...options })).newPage();
  const faults = [];
  page.on("pageerror", error => faults.push(error.message));
  page.on("dialog", dialog => { faults.push("a name ran as script"); dialog.dismiss(); });
  page.on("request", request => /^(file|data):/.test(request.url()) || faults.push(`it fetches ${request.url()}`));
  await page.goto(pathToFileURL(`${folder}/report.html`).href);
  await page.waitForFunction(() => [...document.querySelectorAll("audio")].every(audio => audio.readyState || audio.error));
  await page.waitForFunction(() => timeline.rows.every(row => row.whole.spectrogram?.data.width > 100));
  return { page, faults };
}

async function checkLooks(browser, folder, name, options) {
  const { page, faults } = await open(browser, folder, options);
  await page.screenshot({ path: `${folder}-${name}.png`, fullPage: true });
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${folder} is too wide`);
  assert.ok(await page.isHidden("#trouble"), `${folder} has a track that cannot be played`);
  assert.deepEqual(faults, []);
  return page;
}

async function checkKeyboard(page) {
  const key = name => page.keyboard.press(name);
  assert.deepEqual(await audible(page), [1, 2, 3, 4]);
  await key("2");
  assert.deepEqual(await audible(page), [2]);
  await key("m");
  assert.deepEqual(await audible(page), [0]);
  await key("m");
  assert.deepEqual(await audible(page), [2]);
  await key("2");
  for (const name of ["Play", "Position", "Mixture", "Tracks", "Waveform", "Spectrogram", "Level of Mixture", "ferry",
    "Solo ferry", "Mute ferry"]) {
    await key("Tab");
    assert.equal(await page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent), name);
  }
  await key("Space");
  assert.deepEqual(await audible(page), [2, 3, 4]);
  assert.equal(await page.textContent(".play"), "Play");

  await page.focus(".seek");
  for (let n = 0; n < 4; n++) await key("ArrowRight");
  await key("Space");
  assert.ok((await times(page)).every(time => time > 1), "seeking moves every track");
  await page.waitForFunction(() => document.querySelector("audio").currentTime > 2);
  // A track that falls behind must be brought back into step.
  await page.$$eval("audio", all => { all[3].currentTime -= 0.5; });
  await page.waitForFunction(() => {
    const now = [...document.querySelectorAll("audio")].map(audio => audio.currentTime);
    return Math.min(...now) > 3 && Math.max(...now) < 6.4 && Math.max(...now) - Math.min(...now) < 0.02;
  });
  await page.waitForFunction(() => document.querySelector(".play").textContent === "Play");
}

(async () => {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: process.env.CHROMIUM_FLAGS_QUIET.split(" ") });
  try {
    const desktop = { viewport: { width: 1100, height: 800 } };
    const phone = { viewport: { width: 360, height: 740 }, deviceScaleFactor: 2 };
    const demo = await checkLooks(browser, "demo", "desktop", desktop);
    for (const words of ["Scores", "What was chosen", "RT60 0.", "dB SDR"]) {
      assert.ok((await demo.textContent("main")).includes(words), words);
    }
    await checkKeyboard(demo);
    await checkLooks(browser, "demo", "phone", phone);
    await checkLooks(browser, "awkward", "phone", phone);

    const awkward = await checkLooks(browser, "awkward", "dark", { ...desktop, colorScheme: "dark" });
    assert.equal(await awkward.textContent("h1"), "<i>take.wav");
    assert.ok((await awkward.locator(".name").allTextContents()).includes("<img src=x onerror=alert(1)>"));
    assert.match(await awkward.textContent(".warnings"), /<img src=x/);
    assert.match(await awkward.textContent("main"), /Convergence/);

    fs.rmSync("awkward/report-audio/track-1.wav");
    assert.ok(await (await open(browser, "awkward", desktop)).page.isVisible("#trouble"), "a lost track goes unsaid");
    console.log("report: works offline, by keyboard, and at both widths");
  } finally {
    await browser.close();
  }
})();
