"use strict";

const $ = selector => document.querySelector(selector);
const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Sunder's messages end with what to do, after a semicolon. Returns the two parts as elements. */
function advice(message) {
  const [, cause, remedy] = message.match(/^(.*); (.*)$/s) ?? [, message];
  return [element("span", {}, remedy ? `${cause}.` : cause), remedy ? element("b", {}, remedy[0].toUpperCase() + remedy.slice(1)) : ""];
}

function timeLeft(seconds) {
  if (seconds === null) return "starting";
  if (seconds < 1) return "nearly done";
  if (seconds < 90) return `about ${seconds < 20 ? Math.ceil(seconds) : 5 * Math.round(seconds / 5)} s left`;
  return `about ${Math.round(seconds / 60)} min left`;
}

/** Shows the server's state, and sends it what the user does. */
class Page {
  static MOST_SOURCES = 8;
  state = {};
  timeline = null;
  asked = 0;
  complaint = null;

  constructor() {
    this.files = new FileTaker(this);
    this.saving = new SaveDialog(this);
    this.question = new QuestionBanner(this);
    new ResizeObserver(() => document.documentElement.style.setProperty("--covered", `${$("#notices").offsetHeight}px`)).observe($("#notices"));
    for (const action of ["demo", "separate", "undo"]) $(`#${action}`).onclick = () => this.send(action);
    $("#cancel").onclick = () => (this.files.busy ? this.files.cancel() : this.send("cancel"));
    $("#count").onchange = event => this.send("count", { sources: event.target.value });
    $("#unmark").onclick = () => this.timeline.select();
    $("#marking").onsubmit = event => {
      event.preventDefault();
      this.mark($("#newcomer").value);
    };
    document.addEventListener("click", event => this.clicked(event.target));
    document.addEventListener("keydown", event => {
      if (event.key === "Escape") $("#files").open = false;
      if (event.key === "Enter" && this.timeline?.selection && !event.target.closest("dialog, #marking, #notices")
        && (event.target !== tabbedTo || event.target.matches(".seek, .level"))) {
        event.preventDefault();
        ($("#candidates .source") ?? $("#newcomer")).focus();
      }
      if (event.key === "z" && (event.ctrlKey || event.metaKey) && !event.target.closest("dialog, input[type=text]")) $("#undo").click();
    });
    addEventListener("pagehide", () => this.remember());
    this.send("state");
  }

  clicked(target) {
    if (!target.closest("summary")) $("#files").open = false;
    if (target.matches(".dismiss")) this.send("dismiss");
    if (target.matches(".close")) target.closest("dialog").close();
    if (target.matches(".copy")) {
      navigator.clipboard.writeText(target.previousElementSibling.textContent).then(() => {
        target.textContent = "Copied";
        setTimeout(() => { target.textContent = "Copy"; }, 1500);
      });
    }
  }

  /** Asks the server to act, and follows it until it is idle. Only the answer to the latest question is shown. */
  async send(action, values = {}) {
    if (action !== "state") this.complaint = null;
    try {
      do {
        const question = ++this.asked;
        const answer = await fetch(`${action}?${new URLSearchParams(values)}`, { method: action === "state" ? "GET" : "POST" });
        if (!answer.ok) return this.complain(await answer.text());
        const state = await answer.json();
        if (question === this.asked) {
          this.state = state;
          this.render();
        }
        [action, values] = ["state", {}];
        if (!state.busy) return;
        await new Promise(resume => setTimeout(resume, 200));
      } while (this.state.busy);
    } catch (error) {
      console.warn(error);
      this.state.busy = null;
      this.complain("Sunder has stopped; run 'sunder open' again. What you saved is safe.");
    }
  }

  complain(message) {
    this.complaint = message;
    this.render();
  }

  storageKey(what) {
    return `${location.pathname}${this.state.lanes[0].key}/${what}`;
  }

  /** Only the view lives in the browser. */
  remember() {
    if (this.timeline) sessionStorage.setItem(this.viewKey, JSON.stringify({ ...this.timeline.state(), keys: this.timeline.engine.keys }));
  }

  /** Sets an element's children, unless it shows `value` already; a screen reader would say them again. */
  fill(target, value, children) {
    const key = JSON.stringify(value);
    if (target.shows !== key) target.replaceChildren(...children());
    target.shows = key;
  }

  render() {
    const { recording, question, saved, warnings = [] } = this.state, busy = this.files.busy ?? this.state.busy;
    const wasBusy = !$("#busy").hidden, wasSaved = !$("#saved").hidden, failure = this.complaint ?? this.state.failure;
    $("#busy").hidden = !busy;
    if (busy) {
      this.fill($("#busy-title"), busy.title, () => [busy.title]);
      if (busy.done > 0) $("progress").value = busy.done;
      else $("progress").removeAttribute("value");
      $("#left").textContent = timeLeft(busy.secondsLeft);
    }
    $("#failure").hidden = !failure;
    this.fill($("#failure-text"), failure, () => advice(failure ?? ""));
    this.question.render(question, busy);
    $("#warnings").hidden = !warnings.length;
    this.fill($("#warnings"), warnings, () => warnings.map(warning => element("div", { class: "advice" }, ...advice(warning))));
    $("#saved").hidden = !saved;
    if (saved) {
      $("#saved-where").textContent = `Saved in ${saved.folder}`;
      $("#saved-files").textContent = saved.files.join(", ");
      $("#saved-command").textContent = saved.command;
      if (!wasSaved) $("#saved").scrollIntoView({ block: "nearest" });
    }
    $("#empty").hidden = Boolean(recording);
    $("#actions").hidden = !recording;
    for (const control of document.querySelectorAll("#actions :is(button, select), #empty button")) control.disabled = Boolean(busy);
    if (recording) this.renderRecording(busy);
    // A control that is disabled or hidden loses the keyboard's focus.
    if (wasBusy !== Boolean(busy) && document.activeElement.matches("body, :disabled, [hidden] *")) {
      if (busy && !tabbedTo) document.activeElement.blur();
      else $(busy ? "#cancel" : !recording ? "#demo" : this.state.separated ? ".play" : "#separate").focus({ focusVisible: false, preventScroll: true });
    }
  }

  renderRecording(busy) {
    const { recording, lanes, count, labelled, filters, separable, separated, outdated, canUndo } = this.state;
    const sources = lanes.filter(lane => lane.kind === "source");
    document.title = `${recording.files[0]}: Sunder`;
    $("#title").textContent = $("#title").title = recording.files.join(", ");
    $("#facts").textContent = `${clock(recording.frames / recording.rate)} · ${plural(recording.channels, "microphone")} · ${recording.rate / 1000} kHz`;
    const special = filters.length ? plural(filters.length, "filter file") : labelled ? `${labelled}, as marked` : "";
    this.fill($("#count"), special, () => [...(special ? [new Option(special, "")] : []), new Option("Count them", 0),
      ...Array.from({ length: Page.MOST_SOURCES }, (_, n) => new Option(n + 1))]);
    $("#count").value = special ? "" : count;
    $("#separate").textContent = separated ? "Separate again" : "Separate";
    $("#separate").className = !separated || outdated ? "primary" : "";
    $("#save").className = separated && !outdated ? "primary" : "";
    $("#separate").disabled ||= !separable;
    $("#save").disabled ||= !separated;
    $("#undo").disabled ||= !canUndo;
    for (const [link, extension] of [[$("#audacity"), "txt"], [$("#rttm"), "rttm"]]) {
      link.hidden = !sources.some(lane => lane.turns.length);
      link.download = `${recording.stem}-turns.${extension}`;
    }
    $("#hint").className = outdated ? "urgent" : "";
    const hint = busy || !separable ? "" : outdated ? "Separate again to hear your corrections."
      : separated ? "Not right? Drag over a passage to say who is there, click a name to rename, merge or remove it, or set the number of sources."
        : "Press Separate; there is nothing to set. If you like, first drag over a passage where each voice is alone.";
    this.fill($("#hint"), hint, () => [hint]);
    this.files.renderMicrophones(recording, busy);
    this.renderTimeline();
    for (const control of document.querySelectorAll("button.name, #marking button")) control.disabled = Boolean(busy);
  }

  renderTimeline() {
    const { recording, lanes } = this.state, shown = JSON.stringify(lanes);
    if (shown === this.lanesShown) return;
    this.lanesShown = shown;
    this.remember();
    const old = this.timeline, sameRecording = this.viewKey === this.storageKey("view"), playing = sameRecording && old.player.playing;
    this.viewKey = this.storageKey("view");
    old?.close();
    old?.engine.close();
    const keys = lanes.filter(lane => !lane.empty).map(lane => lane.key);
    const timeline = this.timeline = new Timeline($("#timeline"), {
      lanes, rate: recording.rate, seconds: recording.frames / recording.rate, kind: "waveform", zooms: true,
      engine: new StreamEngine(recording, keys, error => {
        timeline.player.setPlaying(false);
        this.complain(`The sound cannot be played (${error.message}); check that 'sunder open' is still running.`);
      }),
      async picture(lane, kind, from, to, columns) {
        const answer = await fetch(`${kind}?${new URLSearchParams({ lane: lane.key, from, to, columns })}`);
        if (!answer.ok) throw new Error(await answer.text());
        return kind === "waveform" ? new Int8Array(await answer.arrayBuffer()) : createImageBitmap(await answer.blob());
      },
      selected: passage => this.renderMarking(passage),
      title: lane => (lane.kind !== "source" ? null : element("button", { class: "name", title: "Rename or merge",
        "aria-label": `Rename or merge ${lane.name}`, onclick: () => this.rename(lane) }, element("span", { dir: "auto" }, lane.name))),
    });
    for (const row of timeline.rows) {
      const { whole, close } = old?.rows.find(({ lane }) => lane.key === row.lane.key) ?? row;
      Object.assign(row, { whole, close });
    }
    const view = JSON.parse(sessionStorage.getItem(this.viewKey));
    if (view) timeline.restore(view, String(view.keys) === String(keys));
    else timeline.select();
    if (playing) timeline.player.setPlaying(true);
  }

  sourceButtons(chosen, except) {
    return this.state.lanes.flatMap((lane, n) => {
      if (lane.kind !== "source" || lane.name === except?.name) return [];
      const button = element("button", { type: "button", class: "source", dir: "auto", onclick: () => chosen(lane.name) }, lane.name);
      button.style.setProperty("--colour", Timeline.colour(lane, n));
      return [button];
    });
  }

  renderMarking(passage) {
    $("#marking").hidden = !passage;
    if (!passage) return;
    $("#passage").textContent = `${clock(passage.from, 1)} to ${clock(passage.to, 1)}`;
    const known = this.sourceButtons(name => this.mark(name));
    $("#candidates").hidden = $("#together").parentElement.hidden = !known.length;
    $("#candidates").replaceChildren(...known, element("button", { type: "button", onclick: () => this.mark("") }, "Nobody"));
    $("#newcomer").placeholder = known.length ? "Someone else" : "Name";
  }

  async mark(source) {
    const { from, to } = this.timeline.selection, alone = !source || !$("#together").checked;
    await this.send("mark", { source, from: from.toFixed(3), to: to.toFixed(3), alone });
    if (!await this.question.wentThrough()) return;
    $("#marking").reset();
    this.timeline.select();
    $(".seek").focus({ focusVisible: false, preventScroll: true });
  }

  rename(lane) {
    const dialog = $("#renaming"), place = [...document.querySelectorAll("button.name")].indexOf(document.activeElement);
    const finish = async (action, values) => {
      dialog.close();
      await this.send(action, values);
      await this.question.wentThrough();
      document.querySelectorAll("button.name")[place]?.focus();
    };
    const others = this.sourceButtons(into => finish("merge", { from: lane.name, into }), lane);
    $("#remove").onclick = () => finish("remove", { source: lane.name });
    $("#renaming-title").textContent = $("#new-name").value = lane.name;
    $("#merging").hidden = $("#removing").hidden = !others.length;
    $("#others").replaceChildren(...others);
    dialog.onsubmit = event => {
      event.preventDefault();
      finish("rename", { from: lane.name, to: $("#new-name").value });
    };
    dialog.showModal();
    $("#new-name").select();
  }
}

const page = new Page();
