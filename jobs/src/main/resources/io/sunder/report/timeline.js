"use strict";

/**
 * A lane for the mixture and for each track, with the player's controls.
 *
 * options.lanes: each has a name and a kind, and perhaps turns, a detail, a file, or `empty` while it has no sound.
 * options.picture(lane, kind, from, to, columns) promises an image for the kind "spectrogram", or a waveform's bytes.
 * options.zooms says that it can draw any stretch, and not only the whole.
 * options.selected(span) hears of a passage that was dragged over; options.title(lane) makes a lane's heading.
 */
class Timeline {
  constructor(root, options) {
    Object.assign(this, options, { root, view: { from: 0, to: options.seconds }, selection: null, ended: new AbortController() });
    this.player = new Player(this.engine, this.seconds, this.lanes.filter(lane => !lane.empty).length, () => this.showPlayer());
    this.rows = this.lanes.map((lane, n) => this.row(lane, n));
    this.ruler = element("canvas", { class: "ruler", "aria-hidden": true });
    this.cursor = element("div", { class: "cursor" });
    this.shade = element("div", { class: "selection", hidden: "" });
    this.area = element("div", { class: "lanes" }, this.ruler, ...this.rows.map(row => row.box),
      element("div", { class: "overlay" }, this.shade, this.cursor));
    this.pan = element("div", { class: "pan", tabindex: -1, onscroll: () => this.scrolled() }, element("div"));
    this.pan.hidden = true;
    root.classList.add("timeline");
    root.replaceChildren(this.transport(), this.area, this.pan, this.keys());
    this.listen();
    this.player.mix();
  }

  transport() {
    const { player } = this;
    const button = (text, onclick, more) => element("button", { onclick, ...more }, text);
    const choice = (label, ...buttons) => element("div", { class: "choice", role: "group", "aria-label": label }, ...buttons);
    this.play = button("Play", () => player.setPlaying(!player.playing), { class: "play" });
    this.slider = element("input", { class: "seek", type: "range", "aria-label": "Position", min: 0, max: this.seconds,
      step: "any", oninput: () => this.seek(Number(this.slider.value)) });
    this.time = element("span", { class: "clock" });
    this.hear = [button("Mixture", () => player.switchTo(true)), button("Tracks", () => player.switchTo(false))];
    this.kinds = ["Waveform", "Spectrogram"].map(kind => button(kind, () => this.setKind(kind.toLowerCase())));
    return element("div", { class: "transport" }, this.play, this.time, this.slider,
      player.strips.length > 1 ? choice("Listen to", ...this.hear) : "", choice("Show", ...this.kinds),
      this.zooms ? choice("Zoom", button("−", () => this.zoom(2), { "aria-label": "Zoom out" }),
        button("All", () => this.zoom(Infinity)), button("+", () => this.zoom(0.5), { "aria-label": "Zoom in" })) : "");
  }

  row(lane, n) {
    const title = this.title?.(lane) ?? element(lane.file ? "a" : "span", { class: "name", dir: "auto", title: lane.name }, lane.name);
    if (lane.file) title.href = lane.file;
    const switches = n === 0 || lane.empty ? [] : ["Solo", "Mute"].map(what => element("button",
      { class: what.toLowerCase(), "aria-label": `${what} ${lane.name}`, onclick: () => this.player.toggle(n, what.toLowerCase()) }, what));
    const level = element("input", { class: "level", type: "range", "aria-label": `Level of ${lane.name}`, min: -30,
      max: this.engine.mostDb, oninput: () => { this.player.strips[n].db = Number(level.value); this.player.mix(); } });
    const canvas = element("canvas", { role: "img", "aria-label": `${lane.name} over time` });
    const box = element("div", { class: "lane" }, element("div", { class: "head" },
      element("div", {}, n < 10 && !lane.empty ? element("kbd", { "aria-hidden": true }, String(n)) : "", title),
      element("div", { class: "detail" }, lane.detail ?? ""), lane.empty ? "" : element("div", {}, ...switches, n ? "" : element("span", { class: "detail" }, "Level"), level)), canvas);
    box.style.setProperty("--colour", Timeline.colour(lane, n));
    return { lane, box, canvas, switches, level, whole: {}, close: null, asking: false };
  }

  static colour(lane, n) {
    return `var(--lane-${n === 0 || lane.kind === "residual" ? 0 : 1 + (n - 1) % 8})`;
  }

  keys() {
    const tracks = this.player.strips.length > 1;
    const hints = [["Space", "play"], ["← →", "seek"], tracks && ["M", "mixture or tracks"], tracks && ["1–9", "solo"],
      this.zooms && ["+ −", "zoom"], this.selected && ["I O", "start and end a passage, or drag over it"]];
    return element("p", { class: "keys" }, ...hints.filter(Boolean).map(([key, what]) => element("span", {}, element("kbd", {}, key), ` ${what}`)));
  }

  listen() {
    const until = { signal: this.ended.signal };
    document.addEventListener("keydown", event => this.key(event), until);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw(), until);
    this.resizing = new ResizeObserver(() => this.show(this.view.from, this.view.to - this.view.from));
    this.resizing.observe(this.ruler);
    const timeAt = event => {
      const { left, width } = this.ruler.getBoundingClientRect();
      return this.view.from + (this.view.to - this.view.from) * Math.max(0, Math.min(1, (event.clientX - left) / width));
    };
    for (const canvas of this.area.querySelectorAll("canvas")) {
      let down = null;
      canvas.onpointerdown = event => {
        down = event.button === 0 ? { x: event.clientX, time: timeAt(event), dragged: false } : null;
        canvas.setPointerCapture(event.pointerId);
      };
      canvas.onpointermove = event => {
        if (down && this.selected && (down.dragged ||= Math.abs(event.clientX - down.x) > 4)) this.select(down.time, timeAt(event), false);
      };
      canvas.onpointerup = event => {
        if (down?.dragged) this.select(down.time, timeAt(event));
        else if (down) this.select();
        if (down) this.player.seek(down.dragged ? Math.min(down.time, timeAt(event)) : down.time);
        down = null;
      };
      canvas.onpointercancel = () => { down = null; };
      canvas.addEventListener("wheel", event => {
        const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
        const span = this.view.to - this.view.from;
        if (!this.zooms || !(sideways || event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        if (sideways) this.show(this.view.from + span * (event.deltaX || event.deltaY) / canvas.clientWidth, span);
        else this.zoom(2 ** Math.max(-1, Math.min(1, event.deltaY / 100)), timeAt(event));
      }, { passive: false });
    }
  }

  key(event) {
    const { player } = this, { target } = event, key = event.key.toLowerCase();
    if (event.ctrlKey || event.metaKey || event.altKey || target.closest("dialog, input[type=text]")) return;
    const keeps = controls => target === tabbedTo && target.matches(controls);
    if (keeps("select")) return;
    const step = Math.min(10, (this.view.to - this.view.from) / 20);
    if (key === " " && !keeps("button, summary, input[type=checkbox]")) event.repeat || player.setPlaying(!player.playing);
    else if (/^arrow(left|right)$/.test(key) && !keeps(".level")) this.seek(player.position + (key === "arrowleft" ? -step : step));
    else if (key === "m") player.switchTo(!player.hearMixture);
    else if (/^\d$/.test(key) && player.strips[key]) player.soloAlone(Number(key));
    else if (this.zooms && ["+", "=", "-"].includes(key)) this.zoom(key === "-" ? 2 : 0.5);
    else if (this.selected && key === "i") this.select(player.position, Math.min(this.seconds, player.position + step));
    else if (this.selected && key === "o") this.select(this.selection?.from ?? Math.max(0, player.position - step), player.position);
    else if (key === "escape") this.select();
    else if (key.length > 1 || !target.matches("select")) return;
    event.preventDefault();
  }

  select(one, other, settled = true) {
    this.selection = Math.abs(one - other) > 0 ? { from: Math.min(one, other), to: Math.max(one, other) } : null;
    this.showPlayer();
    if (settled) this.selected?.(this.selection);
  }

  seek(seconds) {
    this.player.seek(seconds);
    const { position } = this.player, span = this.view.to - this.view.from;
    if (position < this.view.from || position > this.view.to) this.show(position - span / 2, span);
  }

  /** Keeps the moment `around` in its place: by default the cursor, if that is in view. */
  zoom(factor, around) {
    const { from, to } = this.view, { position } = this.player;
    around ??= position >= from && position <= to ? position : (from + to) / 2;
    const span = Math.min(this.seconds, Math.max(0.25, (to - from) * factor));
    this.show(around - span * (around - from) / (to - from), span);
  }

  show(from, span) {
    from = Math.max(0, Math.min(this.seconds - span, from));
    this.view = { from, to: from + span };
    this.pan.hidden = span > 0.9999 * this.seconds;
    this.pan.firstChild.style.width = `${100 * Math.min(2000, this.seconds / span)}%`;
    this.pan.scrollLeft = (this.pan.scrollWidth - this.pan.clientWidth) * from / (this.seconds - span) || 0;
    this.panned = this.pan.scrollLeft;
    this.draw();
  }

  scrolled() {
    const span = this.view.to - this.view.from, { scrollLeft, scrollWidth, clientWidth } = this.pan;
    if (scrollLeft !== this.panned && !this.pan.hidden) this.show((this.seconds - span) * scrollLeft / (scrollWidth - clientWidth), span);
  }

  setKind(kind) {
    this.kind = kind;
    this.draw();
  }

  draw() {
    if (!this.ruler.clientWidth) return;
    this.kinds.forEach(button => button.setAttribute("aria-pressed", button.textContent.toLowerCase() === this.kind));
    new Drawing(this.ruler, this.view).ruler();
    this.rows.forEach(row => this.drawRow(row));
    this.showPlayer();
  }

  drawRow(row) {
    const drawing = new Drawing(row.canvas, this.view);
    if (row.whole[this.kind]) drawing.picture(row.whole[this.kind]);
    if (row.close?.kind === this.kind && !this.pan.hidden) drawing.picture(row.close);
    if (row.whole[this.kind] && this.kind === "spectrogram") drawing.frequencies(this.rate);
    drawing.turns(row.lane.turns ?? []);
    if (!row.lane.empty) this.refine(row);
  }

  /** Asks for the whole lane, which stands in while a closer look is on its way; never for two pictures at once. */
  async refine(row) {
    const { kind } = this, whole = !row.whole[kind];
    const { from, to } = whole ? { from: 0, to: this.seconds } : this.view;
    const fresh = this.pan.hidden || (row.close?.kind === kind && row.close.from === from && row.close.to === to);
    if (row.asking || (!whole && fresh) || this.ended.signal.aborted) return;
    row.asking = true;
    row.canvas.ariaBusy = true;
    const columns = Math.min(2000, Math.round(Math.max(whole ? 1000 : 1, row.canvas.clientWidth * devicePixelRatio)));
    const data = await this.picture(row.lane, kind, from, to, columns).catch(() => null);
    row.asking = false;
    row.canvas.ariaBusy = false;
    if (!data) return;
    if (whole) row.whole[kind] = { from, to, data };
    else {
      row.close?.data.close?.();
      row.close = { kind, from, to, data };
    }
    this.drawRow(row);
  }

  showPlayer() {
    const { player, view } = this, span = view.to - view.from, decimals = span < 600 ? 1 : 0;
    const passed = player.playing && this.shown >= view.from && this.shown <= view.to && player.position > view.to;
    const startsOutside = player.playing && !this.wasPlaying && (player.position < view.from || player.position > view.to);
    this.shown = player.position;
    this.wasPlaying = player.playing;
    if ((passed || startsOutside) && !this.pan.hidden) return this.show(player.position, span);
    const place = seconds => `${100 * (seconds - view.from) / span}%`;
    this.cursor.style.left = place(player.position);
    this.shade.hidden = !this.selection;
    if (this.selection) Object.assign(this.shade.style, { left: place(this.selection.from), right: `calc(100% - ${place(this.selection.to)})` });
    this.play.textContent = player.playing ? "Pause" : "Play";
    this.slider.value = player.position;
    this.time.textContent = this.slider.ariaValueText = `${clock(player.position, decimals)} / ${clock(this.seconds, decimals)}`;
    this.hear.forEach((button, n) => button.setAttribute("aria-pressed", player.hearMixture === (n === 0)));
    player.strips.forEach((strip, n) => {
      const { box, switches, level } = this.rows[n];
      box.classList.toggle("silent", !player.audible(n) && n > 0);
      switches.forEach(button => button.setAttribute("aria-pressed", strip[button.className]));
      level.value = strip.db;
      level.title = level.ariaValueText = `${strip.db} dB`;
    });
  }

  /** Returns what `restore` needs to put another timeline of the same recording in this one's place. */
  state() {
    const { position, strips, hearMixture } = this.player;
    return { view: this.view, kind: this.kind, selection: this.selection, position, strips, hearMixture };
  }

  restore({ view, kind, selection, position, strips, hearMixture }, sameTracks) {
    this.kind = kind;
    Object.assign(this.player, { position }, sameTracks && { strips, hearMixture });
    this.show(view.from, view.to - view.from);
    this.select(selection?.from, selection?.to);
    this.player.mix();
  }

  close() {
    this.player.setPlaying(false);
    this.ended.abort();
    this.resizing.disconnect();
    this.root.replaceChildren();
  }
}
