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
    deviceScaleFactor: 0.5, // a quarter of the pixels, since 3D is drawn in software
    contextOptions: { reducedMotion: "reduce" },
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: { executablePath: chromium, args: ["--enable-unsafe-swiftshader", "--disable-quic"] },
  },
});
