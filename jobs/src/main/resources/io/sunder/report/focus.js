"use strict";
/* exported tabbedTo */

/**
 * The control that the user last reached by Tab, until the pointer is used. Only that one keeps Space and the arrows for
 * itself; wherever a click or a script left the focus, they work the player.
 */
let tabbedTo = null;

document.addEventListener("keyup", event => {
  if (event.key === "Tab") tabbedTo = document.activeElement;
}, true);
document.addEventListener("pointerdown", () => { tabbedTo = null; }, true);
