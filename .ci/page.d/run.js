// Runs the checks of this folder that are named. Each has a server of its own, on loopback.
"use strict";
const { chromium } = require("playwright-core");
const { drop, withPage } = require("../page.js");
const correcting = require("./correcting.js");
const dropping = require("./dropping.js");
const { inFirefox } = require("./firefox.js");
const listening = require("./listening.js");
const { act, agree, sources } = require("./steps.js");
const { aroundTheServer } = require("./surroundings.js");

const CHECKS = {
  interview: browser => withPage(browser, { files: "interview.wav" }, async tab => {
    await listening.whileSeparating(tab);
    await listening.whereverTheMouseWas(tab);
    await listening.theViewGoesToWhatPlays(tab);
    await correcting.replacing(tab);
    await correcting.namesStayWithTheirVoices(tab);
    const known = await sources(tab);
    await act(tab, () => drop(tab, "interview.wav"));
    await agree(tab, /not saved/);
    await correcting.theTurnsAreOneValue(tab, known);
  }),
  dropping: browser => withPage(browser, {}, async tab => {
    await dropping.whatIsNoRecording(tab);
    await dropping.microphonesOneAtATime(tab);
    await dropping.filters(tab);
    await dropping.unsavedMarks(tab);
  }),
  spare: browser => withPage(browser, {}, correcting.aSpareLaneInTheDemo),
  merge: browser => withPage(browser, {}, correcting.aMergeInTheDemo),
  remove: browser => withPage(browser, {}, correcting.aVoiceGoesToTheResidual),
  firefox: inFirefox,
  surroundings: aroundTheServer,
};

(async () => {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: process.env.CHROMIUM_FLAGS_QUIET.split(" ") });
  try {
    for (const name of process.argv.slice(2)) {
      const start = Date.now();
      await CHECKS[name](browser);
      console.log(`page: ${name} holds (${Math.round((Date.now() - start) / 1000)} s)`);
    }
  } finally {
    await browser.close();
  }
})();
