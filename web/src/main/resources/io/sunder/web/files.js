"use strict";

/** Takes files that are dropped or picked, and sends them to the server. */
class FileTaker {
  static LABELS = /\.(txt|rttm|csv|tsv|lab)$/i;
  static FILTERS = /\.(sofa|mat|npy|npz)$/i;

  /** The upload under way, as the page shows any work; or null. */
  busy = null;

  constructor(page) {
    this.page = page;
    const picker = $("#picker"), zones = $("#dropping");
    for (const button of document.querySelectorAll("[data-pick]")) {
      button.onclick = () => {
        picker.multiple = button.dataset.pick !== "labels";
        picker.onchange = () => this.take([...picker.files], button.dataset.pick).finally(() => { picker.value = ""; });
        picker.click();
      };
    }
    const hover = event => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zones.hidden = false;
      for (const zone of zones.children) {
        zone.hidden = !page.state.recording && zone !== zones.firstElementChild;
        zone.classList.toggle("over", zone === event.target);
      }
    };
    for (const type of ["dragenter", "dragover"]) document.addEventListener(type, hover);
    zones.onpointerdown = () => { zones.hidden = true; }; // Browsers do not always tell that a drag is over.
    zones.addEventListener("dragleave", event => { zones.hidden = !event.relatedTarget; });
    document.addEventListener("drop", event => {
      event.preventDefault();
      zones.hidden = true;
      droppedFiles(event.dataTransfer).then(files => this.take(files, event.target.dataset?.drop ?? "dropped"), error => page.complain(error.message));
    });
  }

  /** A recording may come with its labels or filters, which tell themselves apart by their names. */
  async take(files, role) {
    const { page } = this;
    if (!files.length) return;
    if (page.state.busy || this.busy) return page.complain(`${files[0].name} came while Sunder was at work, and was not taken; give it again afterwards.`);
    const roleOf = ({ name }) => (["labels", "filters"].includes(role) ? role : FileTaker.LABELS.test(name) ? "labels" : FileTaker.FILTERS.test(name) ? "filters" : role);
    files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
    const groups = [...new Set([role, "labels", "filters"])].map(kind => [kind, files.filter(file => roleOf(file) === kind)]);
    if (new Map(groups).get("labels").length > 1) return page.complain("There are several label files; put all the labels in one.");
    await page.send("dismiss");
    for (const [kind, group] of groups.filter(([, group]) => group.length)) {
      const keys = [];
      for (const file of group) {
        keys.push(await this.upload(file));
        if (!keys.at(-1)) return;
      }
      await page.send(kind, { keys });
      if (!await page.question.wentThrough()) return;
    }
  }

  /** Promises the server's key for the file, or nothing. Unlike fetch, XMLHttpRequest tells the progress. */
  async upload(file) {
    const { page } = this;
    if (file.size > page.state.limit) {
      return page.complain(`${file.name} is larger than ${page.state.limit / 1e9} GB, the limit for a dropped file; name it after 'sunder open' instead.`);
    }
    const request = this.request = new XMLHttpRequest(), start = performance.now();
    const show = done => {
      const secondsLeft = done > 0.02 ? (performance.now() - start) / 1000 * (1 - done) / done : null;
      this.busy = { title: `Copying ${file.name}`, done, secondsLeft };
      page.render();
    };
    request.open("POST", `upload?${new URLSearchParams({ name: file.name })}`);
    request.responseType = "json";
    request.upload.onprogress = event => show(event.loaded / event.total);
    show(0);
    const end = await new Promise(resolve => {
      request.onload = request.onerror = request.onabort = event => resolve(event.type);
      request.send(file);
    });
    this.busy = null;
    if (request.response?.key) return request.response.key;
    // A server that refuses a file stops reading it, and the browser then drops the answer; the state has it too.
    await page.send(end === "abort" ? "dismiss" : "state");
    if (end === "error" && !page.state.failure) page.complain(`${file.name} cannot be read; check that it is still there, and drop it again.`);
  }

  /** Lists the files of a recording that has one for each microphone, or lacks some. */
  renderMicrophones({ files, known, channels }, busy) {
    $("#microphones").hidden = files.length === 1 && channels > 1;
    this.page.fill($("#microphones"), known, () => [...files.map((name, n) => element("span", {}, element("bdi", {}, name),
      element("button", { "aria-label": `Remove ${name}`, title: "Remove", onclick: () => this.page.send("unplug", { file: known[n] }) }, "×"))),
    element("button", { onclick: () => $("[data-pick=microphones]").click() }, "Add…")]);
    for (const button of $("#microphones").querySelectorAll("button")) button.disabled = Boolean(busy);
  }

  cancel() {
    this.request?.abort();
  }
}
