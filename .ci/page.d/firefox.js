// The page and a report that it saved, in Firefox.
"use strict";
/* global page, timeline */
const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { firefox } = require("playwright-core");
const { checkInStep, drawn, separate, withPage } = require("../page.js");
const { until } = require("./surroundings.js");

/** Firefox plays nothing without a sound card, so it gets a sound server of its own, which discards what it is given. */
async function withSoundServer(use) {
  const home = fs.mkdtempSync(path.resolve("sound-")), socket = `${home}/socket`;
  const server = spawn("pulseaudio", ["-n", "--exit-idle-time=-1", "-L", "module-null-sink", "-L", `module-native-protocol-unix socket=${socket}`],
    { env: { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: home }, stdio: "ignore" });
  const ended = once(server, "exit");
  try {
    await until(() => fs.existsSync(socket));
    await use({ ...process.env, PULSE_SERVER: `unix:${socket}`, PULSE_COOKIE: `${home}/.config/pulse/cookie` });
  } finally {
    server.kill();
    await ended;
  }
}

async function thePage(tab) {
  await drawn(tab);
  await separate(tab);
  await drawn(tab);
  await checkInStep(tab);
  await tab.locator(".solo").first().click();
  await tab.keyboard.press("Space");
  assert.deepEqual(await tab.evaluate(() => [page.timeline.player.playing, page.timeline.player.strips[1].solo]), [true, true]);
  await tab.keyboard.press("Space");
  await tab.click("#save");
  await tab.fill("[name=folder]", "by-firefox");
  await tab.check("[name=report]");
  await tab.click("#saving .primary");
  await tab.waitForSelector("#saved");
}

/** Under load, tracks start far apart. Here one is always late, so seeking cannot help, and must not be tried forever. */
async function theReport(browser) {
  const tab = await (await browser.newContext()).newPage();
  tab.setDefaultTimeout(120_000);
  await tab.goto(pathToFileURL("by-firefox/report.html").href);
  await tab.waitForFunction(() => [...document.querySelectorAll("audio")].every(audio => audio.readyState));
  await tab.evaluate(() => {
    const all = [...document.querySelectorAll("audio")], late = all.at(-1), start = late.play.bind(late);
    late.play = () => start().then(() => { late.currentTime = Math.max(0, late.currentTime - 0.4); });
    window.seeks = 0;
    all[1].addEventListener("seeking", () => window.seeks++);
  });
  await tab.locator(".seek").fill("1");
  await tab.click(".play");
  await tab.waitForFunction(() => timeline.player.position > 5 || window.seeks > 5);
  assert.ok(await tab.evaluate(() => window.seeks <= 5), "the player keeps seeking");
  await tab.waitForFunction(() => {
    const times = [...document.querySelectorAll("audio")].map(audio => audio.currentTime);
    if (!timeline.player.playing) timeline.player.setPlaying(true);
    return Math.min(...times) > 1 && Math.max(...times) < timeline.seconds - 1 && Math.max(...times) - Math.min(...times) < 0.05;
  });
  assert.ok(await tab.isHidden("#trouble"));
  await tab.screenshot({ path: "firefox-report.png" });
}

const inFirefox = () => withSoundServer(async env => {
  const browser = await firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX, env });
  try {
    await withPage(browser, { files: "interview.wav" }, thePage);
    await theReport(browser);
  } finally {
    await browser.close();
  }
});

module.exports = { inFirefox };
