"use strict";
/* global $, element */
/* exported QuestionBanner */

/** Shows what the server asks before it drops or replaces anything. The step itself waits there, under a number. */
class QuestionBanner {
  /** The number of the question that is shown. */
  number = null;
  /** Hears how that one ends. */
  settle = null;

  constructor(page) {
    this.page = page;
    $("#agree").onclick = async () => {
      const { settle } = this;
      this.settle = null;
      await page.send("agree", { question: this.number });
      settle?.(await this.wentThrough());
    };
  }

  /** Promises whether the last action was carried out, at once or when the user agreed to it. */
  async wentThrough() {
    const { question, failure } = this.page.state;
    if (!question) return !failure && !this.page.complaint;
    return new Promise(resolve => { this.settle = resolve; });
  }

  render(question, busy) {
    const shown = busy ? null : question;
    $("#question").hidden = !shown;
    if ((shown?.number ?? null) === this.number) return;
    this.number = shown?.number ?? null;
    this.settle?.(false);
    this.settle = null;
    if (!shown) return;
    $("#question-text").replaceChildren(element("b", {}, shown.text), ...shown.details.map(line => element("p", {}, line)));
    $("#agree").textContent = shown.verb;
    // Not the button that agrees: the key that led here may still be down.
    $("#question .dismiss").focus({ preventScroll: true });
  }
}
