export { default } from "../../tests/browser/eslint.config.js";
