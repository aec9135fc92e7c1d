// What `sunder open` does to the machine around it.
"use strict";
const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: pause } = require("node:timers/promises");

async function until(condition) {
  for (const end = Date.now() + 120_000; !condition(); await pause(50)) assert.ok(Date.now() < end, `never: ${condition}`);
}

/** Starts the server as a terminal would, in a process group of its own, with a file that ffmpeg must decode. */
async function aroundTheServer() {
  for (const folder of ["bin", "own-temporary"]) fs.mkdirSync(folder);
  // It stands in for a browser, which handles Ctrl-C itself whatever it inherits.
  fs.writeFileSync("bin/xdg-open", `#!${process.execPath}
    const { writeFileSync } = require("node:fs");
    process.on("SIGINT", () => { writeFileSync("browser-closed", "by Ctrl-C"); process.exit(); });
    process.on("SIGTERM", () => { writeFileSync("browser-closed", "by its user"); process.exit(); });
    writeFileSync("browser", String(process.pid));
    setTimeout(() => {}, 300000);`, { mode: 0o755 });
  const temporary = path.resolve("own-temporary");
  const server = spawn("sunder", ["open", "interview.mp3"],
    { detached: true, stdio: "ignore", env: { ...process.env, TMPDIR: temporary, PATH: `${path.resolve("bin")}:${process.env.PATH}` } });
  const ended = once(server, "exit"), read = file => (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "");
  const holds = descriptor => {
    try {
      return fs.readlinkSync(`/proc/${server.pid}/fd/${descriptor}`);
    } catch {
      return ""; // It was closed meanwhile.
    }
  };
  const decoded = () => fs.readdirSync(`/proc/${server.pid}/fd`).map(holds).find(file => /sunder-\d+\.tmp/.test(file));
  try {
    let file;
    await until(() => read("browser") && (file = decoded()));
    assert.equal(path.dirname(file), temporary, "decoded sound is not in TMPDIR");
  } finally {
    process.kill(-server.pid, "SIGINT");
    await ended;
    if (read("browser") && !read("browser-closed")) process.kill(Number(read("browser")), "SIGTERM");
  }
  await until(() => read("browser-closed"));
  assert.equal(read("browser-closed"), "by its user");
}

module.exports = { aroundTheServer, until };
