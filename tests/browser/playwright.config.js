import { execFileSync } from "node:child_process";

import { defineConfig } from "@playwright/test";

const chromium = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
const PATIENCE = 90_000; // milliseconds before a hang counts as a failure; no test measures speed

export default defineConfig({
  reporter: "list",
  workers: 1,
  forbidOnly: true,
  timeout: 3 * PATIENCE,
  expect: { timeout: PATIENCE },
  use: {
    actionTimeout: PATIENCE,
    screenshot: "only-on-failure",
    viewport: { width: 1000, height: 640 },
    launchOptions: {
      executablePath: chromium,
      args: ["--enable-unsafe-swiftshader", "--disable-quic", "--process-per-site"],
    },
  },
});
