import js from "@eslint/js";
import globals from "globals";

// A widget's files are joined into one module, so each says what it shares: `global` and `exported`.
const widgets = [
  "answers-box",
  "editor",
  "note",
  "overlay",
  "panel",
  "radios",
  "review",
  "rig",
  "upload",
];

export default [
  { ignores: [".venv/"] },
  js.configs.recommended,
  {
    files: ["pidlab/**/*.js", "benchmarks/*.js"],
    languageOptions: { globals: globals.browser, sourceType: "script" },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  {
    files: widgets.map((name) => `pidlab/kit/views/scripts/${name}.js`),
    languageOptions: { sourceType: "module" },
  },
  {
    files: ["pidlab/site/scripts/compile.js"],
    languageOptions: { globals: globals.node, sourceType: "module" },
  },
];
