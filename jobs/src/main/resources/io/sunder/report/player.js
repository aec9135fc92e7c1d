"use strict";

/**
 * What is heard, and where. The sound comes from an engine, which has play(seconds), pause(), now(), setGains(gains)
 * and mostDb. The first lane is the mixture.
 */
class Player {
  constructor(engine, seconds, laneCount, changed) {
    Object.assign(this, { engine, seconds, changed, position: 0, playing: false, hearMixture: laneCount === 1 });
    this.strips = Array.from({ length: laneCount }, () => ({ solo: false, mute: false, db: 0 }));
  }

  audible(lane) {
    if (this.hearMixture || lane === 0) return this.hearMixture && lane === 0;
    const strip = this.strips[lane];
    return !strip.mute && (strip.solo || !this.strips.some(other => other.solo));
  }

  mix() {
    this.engine.setGains(this.strips.map((strip, lane) => (this.audible(lane) ? 10 ** (strip.db / 20) : 0)));
    this.changed();
  }

  switchTo(mixture) {
    this.hearMixture = mixture || this.strips.length === 1;
    this.mix();
  }

  toggle(lane, what) {
    this.strips[lane][what] = !this.strips[lane][what];
    if (what === "solo" && this.strips[lane].solo) this.strips[lane].mute = false;
    this.switchTo(false);
  }

  soloAlone(chosen) {
    if (chosen === 0) return this.switchTo(!this.hearMixture);
    const already = !this.hearMixture && this.strips.every((strip, lane) => strip.solo === (lane === chosen)) && this.audible(chosen);
    this.strips.forEach((strip, lane) => { strip.solo = lane === chosen && !already; });
    this.strips[chosen].mute = false;
    this.switchTo(false);
  }

  seek(seconds) {
    this.position = Math.max(0, Math.min(this.seconds, seconds));
    if (this.playing && this.position >= this.seconds) return this.setPlaying(false);
    if (this.playing) this.engine.play(this.position);
    this.changed();
  }

  setPlaying(playing) {
    this.playing = playing;
    clearInterval(this.timer);
    if (playing) {
      this.timer = setInterval(() => this.follow(), 30);
      return this.seek(this.position >= this.seconds ? 0 : this.position);
    }
    this.engine.pause();
    this.changed();
  }

  follow() {
    this.position = Math.min(this.seconds, this.engine.now());
    if (this.position >= this.seconds) this.setPlaying(false);
    else this.changed();
  }
}
