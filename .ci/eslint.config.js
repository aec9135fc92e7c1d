"use strict";
const { configs } = require("@eslint/js");
const globals = require("globals");

module.exports = [
  {
    // These are older than this check.
    ignores: [
      ".ci/{page,report}.js",
      "jobs/src/main/resources/io/sunder/report/{drawing,player,report,timeline}.js",
      "web/src/main/resources/io/sunder/web/{files,page,saving,sound}.js",
    ],
  },
  configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error", strict: ["error", "global"] } },
  { files: ["*/src/main/resources/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  // The checks run in Node, and hand functions to the browser.
  { files: [".ci/**/*.js"], languageOptions: { sourceType: "commonjs", globals: { ...globals.node, ...globals.browser } } },
];
