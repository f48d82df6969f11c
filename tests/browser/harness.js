// Gives each test the real program with an empty database, and fails it on any error in the browser's console.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import { test as base, expect } from "@playwright/test";

export { expect };

const BUILD = fileURLToPath(new URL("../../build", import.meta.url));
const BINARY = process.env.WORLDWELL_BINARY ?? join(BUILD, "worldwell");
export const PYTHON = process.env.WORLDWELL_PYTHON ?? join(BUILD, "venv/bin/python");

/** Specs that are quick to make and to draw. */
export const SMALL = {
  tunnel: {
    kind: "tunnel",
    seed: 1,
    resolution: 1,
    nodes: [
      [0, 0, 0],
      [20, 0, 0],
      [35, 12, 2],
    ],
    tunnels: [[0, 1, 2]],
  },
  cave: {
    kind: "cave",
    seed: 1,
    resolution: 0.5,
    nodes: [
      [0, 0, 0],
      [14, 3, -1],
    ],
    passages: [[0, 1]],
  },
  indoor: { kind: "indoor", seed: 1, size: [5, 5], victims: 2, hazards: 2 },
  terrain: { kind: "terrain", seed: 1, samples: 129, spacing: 0.2, missions: { count: 3 } },
};

class Server {
  constructor(url, token) {
    this.url = url;
    this.headers = token ? { Authorization: `Bearer ${token}` } : {};
  }

  fetch(path, options = {}) {
    return fetch(this.url + path, { ...options, headers: { ...this.headers, ...options.headers } });
  }

  async json(path, options) {
    const response = await this.fetch(path, options);
    expect(response.ok, path).toBe(true);
    return response.json();
  }

  /** Returns the world's id. */
  async make(spec) {
    const job = await this.json("/v1/jobs", {
      method: "POST",
      body: JSON.stringify(spec),
      headers: { Prefer: "wait=90" },
    });
    expect(job.state).toBe("succeeded");
    return job.world;
  }

  truthOf(id) {
    return this.json(`/v1/worlds/${id}/files/world.json`);
  }
}

/** A preview's job may end just as the next edit cancels it. The page expects that, but Chromium logs it. */
function isLateCancel(message) {
  return message.text().includes("status of 409") && /\/v1\/jobs\/[\w-]+$/.test(message.location().url);
}

export const test = base.extend({
  token: [undefined, { option: true }],
  serverWorkers: [1, { option: true }],

  server: async ({ token, serverWorkers }, use) => {
    const folder = mkdtempSync(join(tmpdir(), "worldwell-"));
    const options = ["--listen", "127.0.0.1:0", "--db", "worldwell.db", "--workers", serverWorkers, "--drain-time", 0];
    if (token) writeFileSync(join(folder, "tokens"), `tester ${token}\n`);
    const program = spawn(BINARY, ["serve", ...options.map(String), ...(token ? ["--tokens", "tokens"] : [])], {
      cwd: folder,
      env: {},
      stdio: ["ignore", "pipe", "ignore"],
    });
    const ended = once(program, "exit");
    const [greeting] = await once(createInterface(program.stdout), "line");
    const stop = () => program.kill() && ended;

    await use(Object.assign(new Server(greeting.match(/http:\/\/127\.0\.0\.1:\d+/)[0], token), { stop }));
    await stop();
    expect(await ended).toEqual([0, null]);
    rmSync(folder, { recursive: true });
  },

  // A browser context for each test would double the suite's cost. So they share a tab, and each gets empty storage.
  tab: [
    async ({ browser }, use) => {
      const context = await browser.newContext({
        deviceScaleFactor: 0.5, // a quarter of the pixels, since 3D is drawn in software
        reducedMotion: "reduce",
        permissions: ["clipboard-read", "clipboard-write"],
      });
      const page = await context.newPage();
      await use({ page, goto: page.goto.bind(page), session: await context.newCDPSession(page) });
      await context.close();
    },
    { scope: "worker" },
  ],

  /** Chromium logs each refused request as an error. A test that provokes some pushes their statuses here. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  provoked: ({}, use) => use([]),

  page: async ({ tab: { page, goto, session }, server, provoked, viewport, colorScheme }, use) => {
    const errors = [];

    page.goto = (path) => goto(new URL(path, server.url).href);
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });

    await session.send("Storage.clearDataForOrigin", { origin: server.url, storageTypes: "local_storage" });
    page.on("pageerror", (error) => errors.push(error.stack));
    page.on(
      "console",
      (message) => message.type() === "error" && !isLateCancel(message) && errors.push(message.text()),
    );
    page.on("request", (request) => new URL(request.url()).origin === server.url || errors.push(request.url()));
    await use(page);
    for (const event of ["pageerror", "console", "request", "dialog"]) page.removeAllListeners(event);
    await page.unrouteAll({ behavior: "ignoreErrors" });
    await goto("about:blank");

    const isProvoked = (text) =>
      text.startsWith("Failed to load resource") && provoked.some((cause) => text.includes(cause));
    expect(errors.filter((text) => !isProvoked(text))).toEqual([]);
  },
});

export function editorLink(path, spec) {
  return `/#/${path}?${new URLSearchParams({ spec: JSON.stringify(spec) })}`;
}

export function choose(page, option) {
  return page.getByRole("radio", { name: option, exact: true }).check();
}

/** Waits for the preview of the draft as it is now, and returns its world.json. */
export async function previewed(page, server) {
  const href = await page.getByRole("link", { name: "Open world" }).getAttribute("href");
  return server.truthOf(href.split("/").at(-1));
}

/** Runs the act, and returns the file that it saves. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export function clipboard(page) {
  return page.evaluate(() => navigator.clipboard.readText());
}

/**
 * What the 3D canvas shows under its panels, once it is drawn: the share of its pixels that are not backdrop, how many
 * shades those have, their mean colour, and the picture itself to compare with another.
 */
export async function canvasOf(page) {
  const viewer = page.getByRole("region", { name: "3D view" });
  await expect(viewer).toHaveAttribute("aria-busy", "false");
  await expect(viewer.getByRole("alert")).toHaveCount(0);
  const { x, y, width, height } = await viewer.boundingBox();
  const clip = { x: x + 6, y: y + 6, width: width - 12, height: height - 12 }; // without the ring that shows focus
  const fade = (opacity) =>
    page
      .locator(".corner")
      .evaluateAll((panels, value) => panels.forEach((panel) => (panel.style.opacity = value)), opacity);
  await fade("0");
  const picture = (await page.screenshot({ clip })).toString("base64");
  await fade("");

  const measures = await page.evaluate(async (encoded) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0))]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
    const drawn = pixels.filter((pixel) => pixel !== 0xff17120e);
    const mean = (shift) => drawn.reduce((sum, pixel) => sum + ((pixel >> shift) & 255), 0) / drawn.length;
    return { covered: drawn.length / pixels.length, shades: new Set(drawn).size, red: mean(0), blue: mean(16) };
  }, picture);
  return { ...measures, picture };
}

export async function expectDrawn(page) {
  const canvas = await canvasOf(page);
  expect(canvas.covered).toBeGreaterThan(0.02);
  expect(canvas.shades).toBeGreaterThan(200);
  return canvas;
}

/** Presses Tab until the focus is there, as someone without a pointer must. */
export async function tabTo(page, locator) {
  const target = await locator.elementHandle();
  for (let presses = 0; presses < 120; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`Tab does not reach ${locator}`);
}

/** Takes keys apart by spaces; "ArrowUp*3" is three presses. */
export async function pressKeys(page, keys) {
  for (const [key, count = 1] of keys.split(" ").map((word) => word.split("*"))) {
    for (let press = 0; press < count; press++) await page.keyboard.press(key);
  }
}
