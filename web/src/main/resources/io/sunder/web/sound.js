"use strict";

/**
 * The player's engine. It fetches a second of all lanes at a time and starts them on one sample of one clock, so the
 * lanes are in step exactly, and memory does not grow with the recording.
 */
class StreamEngine {
  static SECONDS_AHEAD = 4;
  mostDb = 12;
  run = null;
  /** Buffers that have been played. Left to the garbage collector, they pile up to hundreds of megabytes. */
  spare = [];

  constructor({ rate, frames }, keys, failed) {
    Object.assign(this, { rate, frames, keys, failed, gains: keys.map(() => 0) });
  }

  /** Browsers allow sound only after a click or a key. */
  connect() {
    try {
      this.context = new AudioContext({ sampleRate: this.rate });
    } catch {
      this.context = new AudioContext(); // It resamples each piece.
    }
    this.output = new GainNode(this.context);
    this.output.connect(this.context.destination);
    this.faders = this.gains.map(gain => new GainNode(this.context, { gain }));
    for (const fader of this.faders) fader.connect(this.output);
  }

  setGains(gains) {
    this.gains = gains;
    this.faders?.forEach((fader, n) => fader.gain.setTargetAtTime(gains[n], this.context.currentTime, 0.004));
  }

  play(seconds) {
    this.pause();
    // `origin` is the sample of the context's clock on which the recording's first would fall.
    const first = Math.round(seconds * this.rate);
    const run = this.run = { first, next: first, origin: null, sources: new Set(), stop: new AbortController() };
    this.feed(run).catch(error => run.stop.signal.aborted || this.failed(error));
  }

  async feed(run) {
    if (!this.context) this.connect();
    await this.context.resume();
    while (run.next < this.frames && !run.stop.signal.aborted) {
      if (run.origin !== null && run.next / this.rate > this.now() + StreamEngine.SECONDS_AHEAD) {
        await new Promise(resume => setTimeout(resume, 200));
        continue;
      }
      const frames = Math.min(this.rate, this.frames - run.next);
      const answer = await fetch(`sound?${new URLSearchParams({ lanes: this.keys, from: run.next, frames })}`, run.stop);
      if (!answer.ok) throw new Error(await answer.text());
      const samples = new Float32Array(await answer.arrayBuffer());
      if (!run.stop.signal.aborted) this.schedule(run, samples, frames);
    }
  }

  schedule(run, samples, frames) {
    const buffers = this.keys.map((key, n) => {
      const buffer = (frames === this.rate && this.spare.pop()) || this.context.createBuffer(2, frames, this.rate);
      for (const side of [0, 1]) buffer.copyToChannel(samples.subarray((2 * n + side) * frames, (2 * n + side + 1) * frames), side);
      return buffer;
    });
    // A piece that comes late would start at once, and each lane on another sample; so the clock waits for it instead.
    const soonest = Math.ceil((this.context.currentTime + 0.08) * this.rate);
    if (run.origin === null || run.origin + run.next < soonest) Object.assign(run, { origin: soonest - run.next, first: run.next });
    buffers.forEach((buffer, n) => {
      const source = new AudioBufferSourceNode(this.context, { buffer });
      source.connect(this.faders[n]);
      source.onended = () => {
        source.disconnect();
        run.sources.delete(source);
        source.buffer = null;
        if (frames === this.rate) this.spare.push(buffer);
      };
      source.start((run.origin + run.next) / this.rate);
      run.sources.add(source);
    });
    run.next += frames;
  }

  now() {
    const { first, next, origin } = this.run;
    const frame = origin === null ? first : this.context.currentTime * this.rate - origin;
    return Math.max(first, Math.min(next, frame)) / this.rate;
  }

  pause() {
    this.run?.stop.abort();
    this.run?.sources.forEach(source => source.stop());
  }

  close() {
    this.context?.close();
  }
}
