"use strict";

/** A page opened from a file may not read its neighbours' samples, so each lane is an audio element, kept in step. */
class ElementEngine {
  mostDb = 0;
  position = 0;

  constructor(lanes) {
    this.elements = lanes.map(lane => element("audio", { preload: "metadata", src: lane.sound,
      onerror: () => { document.getElementById("trouble").hidden = false; }, onseeked: () => this.startWhenReady() }));
    for (const audio of this.elements) audio.preservesPitch = false;
    document.body.append(...this.elements);
  }

  playable() {
    return this.elements.filter(audio => !audio.error);
  }

  setGains(gains) {
    this.elements.forEach((audio, n) => Object.assign(audio, { muted: !gains[n], volume: gains[n] || 1 }));
  }

  play(seconds, tolerance = 0.25) {
    this.pause();
    this.tolerance = tolerance;
    this.playing = true;
    this.position = seconds;
    for (const audio of this.playable()) audio.currentTime = seconds;
    this.startWhenReady();
  }

  /** Lanes start together only once all have reached their place. */
  startWhenReady() {
    if (!this.playing || this.playable().some(audio => audio.seeking)) return;
    for (const audio of this.playable()) if (audio.paused) audio.play().catch(() => {});
  }

  pause() {
    this.playing = false;
    for (const audio of this.playable()) audio.pause();
  }

  /** Also takes up drift, by a change of speed: a slight one in a lane that is heard, a brisk one in a lane that is not. */
  now() {
    const all = this.playable();
    if (!all.length || all.some(audio => audio.ended)) return Infinity;
    if (all.some(audio => audio.paused || audio.seeking)) return this.position;
    this.position = (all.find(audio => !audio.muted) ?? all[0]).currentTime;
    for (const audio of all) {
      const behind = this.position - audio.currentTime, most = audio.muted || Math.abs(behind) > 0.1 ? 0.2 : 0.02;
      if (Math.abs(behind) > this.tolerance) {
        // On a busy machine the lanes start as far apart again, so each such seek makes the next less likely.
        this.play(this.position, 4 * this.tolerance);
        break;
      }
      audio.playbackRate = Math.abs(behind) < 0.002 ? 1 : 1 + Math.max(-most, Math.min(most, 2 * behind));
    }
    return this.position;
  }
}

const run = JSON.parse(document.getElementById("lanes").textContent);
const timeline = new Timeline(document.getElementById("timeline"), {
  ...run,
  kind: "spectrogram",
  engine: new ElementEngine(run.lanes),
  async picture(lane, kind) {
    const bytes = Int8Array.from(atob(lane[kind]), letter => letter.charCodeAt(0));
    return kind === "waveform" ? bytes : createImageBitmap(new Blob([bytes]));
  },
});
