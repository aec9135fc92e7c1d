"use strict";

/** Makes an element. Children that are strings become text, never markup. */
function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

/** Returns m:ss, or h:mm:ss from an hour on. */
function clock(seconds, decimals = 0) {
  const rounded = Number(seconds.toFixed(decimals));
  const minutes = Math.floor(rounded / 60);
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, "0");
  return minutes < 60 ? `${minutes}:${rest}` : `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${rest}`;
}

/** A cleared canvas that shows the seconds from view.from to view.to, in the colour that its style gives it. */
class Drawing {
  static TURN_HEIGHT = 9;

  constructor(canvas, view) {
    Object.assign(this, { view, width: canvas.clientWidth, height: canvas.clientHeight, pen: canvas.getContext("2d") });
    const [width, height] = [this.width, this.height].map(length => Math.round(length * devicePixelRatio));
    // Setting the size allocates the pixels anew.
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.pen.clearRect(0, 0, width, height);
    this.colour = this.pen.fillStyle = getComputedStyle(canvas).color;
    this.pen.font = "11px system-ui, sans-serif";
    this.floor = this.height - Drawing.TURN_HEIGHT - 5;
  }

  x(seconds) {
    return this.width * (seconds - this.view.from) / (this.view.to - this.view.from);
  }

  ruler() {
    const least = 80 * (this.view.to - this.view.from) / this.width;
    const steps = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800];
    const step = steps.find(it => it >= least) ?? 3600 * Math.ceil(least / 3600);
    for (let n = Math.ceil(this.view.from / step); n * step < this.view.to; n++) {
      const x = Math.round(this.x(n * step));
      const label = clock(n * step, step < 0.1 ? 2 : step < 1 ? 1 : 0);
      this.pen.fillRect(x, this.height - 7, 1, 7);
      if (x + 4 + this.pen.measureText(label).width < this.width) this.pen.fillText(label, x + 4, this.height - 9);
    }
  }

  /** Draws a picture of the seconds from its own from to its to: an image, or the bytes of a waveform's columns. */
  picture({ from, to, data }) {
    const left = this.x(from), width = this.x(to) - left;
    this.pen.clearRect(left, 0, width, this.floor);
    if (!(data instanceof Int8Array)) return this.pen.drawImage(data, left, 0, width, this.floor);
    const count = data.length / 3, middle = this.floor / 2 + 1, unit = (middle - 3) / 127;
    const first = Math.max(0, Math.floor(-left * count / width)), end = Math.min(count, (this.width - left) * count / width);
    const band = (alpha, low, high) => {
      this.pen.beginPath();
      for (let n = first; n < end; n++) {
        this.pen.rect(left + n * width / count, middle - unit * high(n) - 0.5, width / count, unit * (high(n) - low(n)) + 1);
      }
      this.pen.globalAlpha = alpha;
      this.pen.fill();
    };
    band(0.5, n => data[3 * n], n => data[3 * n + 1]);
    band(1, n => Math.max(data[3 * n], -data[3 * n + 2]), n => Math.min(data[3 * n + 1], data[3 * n + 2]));
  }

  /** Labels a spectrogram's mel axis. */
  frequencies(rate) {
    this.pen.save();
    Object.assign(this.pen, { fillStyle: "#fff", strokeStyle: "#000a", lineWidth: 3, lineJoin: "round", textBaseline: "middle" });
    for (let hertz = 250, last = this.floor + 10; hertz < rate / 2; hertz *= 2) {
      const y = this.floor * (1 - Math.log1p(hertz / 700) / Math.log1p(rate / 1400));
      if (last - y < 24 || y < 7) continue;
      for (const how of ["strokeText", "fillText"]) this.pen[how](hertz < 1000 ? `${hertz} Hz` : `${hertz / 1000} kHz`, 6, y);
      last = y;
    }
    this.pen.restore();
  }

  /** Draws when a source sounds, given as start, end, start, end... */
  turns(times) {
    this.pen.beginPath();
    for (let n = 0; n < times.length; n += 2) {
      const left = Math.max(-9, this.x(times[n])), right = Math.min(this.width + 9, this.x(times[n + 1]));
      if (right > left) this.pen.roundRect(left, this.floor + 2, Math.max(0.5, right - left), Drawing.TURN_HEIGHT, 3);
    }
    this.pen.fill();
  }
}
