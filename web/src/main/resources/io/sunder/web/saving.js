"use strict";

/** The dialog that saves. Its choices outlive a reload. */
class SaveDialog {
  constructor(page) {
    this.page = page;
    this.dialog = $("#saving");
    this.fields = $("#saving form").elements;
    $("#save").onclick = () => this.open();
    this.dialog.oninput = () => this.changed();
    this.dialog.onsubmit = event => {
      event.preventDefault();
      this.dialog.close();
      page.send("save", this.stored());
    };
  }

  stored() {
    return JSON.parse(sessionStorage.getItem(this.page.storageKey("order")));
  }

  open() {
    const { fields } = this, { recording, outdated } = this.page.state;
    const order = this.stored() ?? { folder: recording.folder, kind: "images", turns: true, report: false };
    for (const name of ["folder", "kind"]) fields[name].value = order[name];
    for (const name of ["turns", "report"]) fields[name].checked = order[name];
    $("#saving-outdated").hidden = !outdated;
    this.changed();
    this.dialog.showModal();
  }

  async changed() {
    const { folder, kind, turns, report } = this.fields;
    const order = this.latest = { folder: folder.value, kind: kind.value, turns: turns.checked, report: report.checked };
    sessionStorage.setItem(this.page.storageKey("order"), JSON.stringify(order));
    $("#command").ariaBusy = "true";
    const command = await fetch(`command?${new URLSearchParams(order)}`).then(answer => answer.text(), () => "");
    if (order !== this.latest) return;
    Object.assign($("#command"), { textContent: command, ariaBusy: "false" });
    $("#command").parentElement.hidden = !command;
    $("#command-later").hidden = Boolean(command);
  }
}
