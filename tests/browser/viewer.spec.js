import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import {
  canvasOf,
  choose,
  clipboard,
  downloaded,
  expect,
  expectDrawn,
  previewed,
  PYTHON,
  SMALL,
  tabTo,
  test,
} from "./harness.js";

const OVERLAYS = {
  tunnel: ["Routes", "Graph", "Axis", "Point cloud"],
  indoor: ["Victims", "Hazards"],
  terrain: ["Roughness"],
};

for (const [kind, overlays] of Object.entries(OVERLAYS)) {
  test(`each overlay of the ${kind} draws something`, async ({ page, server }) => {
    await page.goto(`/#/worlds/${await server.make(SMALL[kind])}?layers=none`);
    expect((await canvasOf(page)).covered).toBe(0);
    for (const name of overlays) {
      await page.getByRole("checkbox", { name }).check();
      expect((await canvasOf(page)).covered, name).toBeGreaterThan(0.001);
      await page.getByRole("checkbox", { name }).uncheck();
    }
  });
}

test("the keys orbit, cut away, fly and ride", async ({ page, server }) => {
  const changed = (from) => expect.poll(async () => (await canvasOf(page)).picture !== from.picture).toBe(true);
  await page.goto(`/#/worlds/${await server.make(SMALL.tunnel)}`);
  const whole = await expectDrawn(page);

  await tabTo(page, page.getByRole("application"));
  await page.keyboard.press("-");
  await expect.poll(async () => (await canvasOf(page)).covered).toBeLessThan(0.9 * whole.covered);
  await tabTo(page, page.getByLabel("Cutaway height"));
  await page.keyboard.press("Home");
  await expect.poll(async () => (await canvasOf(page)).covered).toBeLessThan(0.2 * whole.covered);

  await tabTo(page, page.getByRole("radio", { name: "Orbit" }));
  await page.keyboard.press("ArrowRight");
  const inside = await expectDrawn(page);
  expect(inside.covered).toBeGreaterThan(0.99);
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.down("w");
  await changed(inside);
  await page.keyboard.up("w");

  await choose(page, "Ride");
  const start = await expectDrawn(page);
  await page.getByLabel("Speed").selectOption("25");
  await page.getByRole("application").press("Space");
  await expect(page.getByText(/^([1-9]\d+) \/ \1 m$/)).toBeVisible();
  await changed(start);
});

test("a link opens a cave in ice, which is blue where rock is not", async ({ page, server }) => {
  await page.goto(`/#/worlds/${await server.make(SMALL.cave)}?mode=fly&layers=surface`);
  const rock = await expectDrawn(page);
  await choose(page, "Ice");
  await page.getByRole("button", { name: "Copy link" }).click();
  const link = await clipboard(page);
  await page.goto("about:blank");
  await page.goto(link);
  const ice = await expectDrawn(page);
  expect(rock.red).toBeGreaterThan(rock.blue);
  expect(ice.blue).toBeGreaterThan(ice.red + 20);
});

test("the details are the server's, files download whole, and copied code runs", async ({ page, server }, {
  outputDir,
}) => {
  const id = await server.make({ ...SMALL.tunnel, floor: false });
  const { files, metrics } = await server.json(`/v1/worlds/${id}`);
  const own = async (name) => Buffer.from(await (await server.fetch(files[name])).arrayBuffer());
  await page.goto(`/#/worlds/${id}?layers=none`);
  await expect(page.getByRole("region", { name: "Metrics" })).toContainText(
    `Triangles${metrics.triangles.toLocaleString("en")}`,
  );
  await expect(page.getByRole("region", { name: "Checks" })).toContainText("Genus equals loops");

  await choose(page, "Files");
  await expect(page.getByRole("list", { name: "Files" }).locator("code")).toHaveText(Object.keys(files));
  const saved = await downloaded(page, () => page.getByRole("link", { name: "mesh.obj" }).click());
  expect(saved.name).toBe("mesh.obj");
  expect(saved.bytes.equals(await own("mesh.obj"))).toBe(true);

  await choose(page, "Spec");
  await page.getByRole("button", { name: "Copy spec" }).click();
  expect(await server.make(JSON.parse(await clipboard(page)))).toBe(id);

  await choose(page, "Code");
  await page.getByRole("button", { name: "Copy as curl" }).click();
  mkdirSync(outputDir, { recursive: true });
  execFileSync("sh", ["-c", await clipboard(page)], { cwd: outputDir, stdio: "pipe" });
  expect(readFileSync(`${outputDir}/mesh.glb`).equals(await own("mesh.glb"))).toBe(true);

  await page.getByLabel("File to fetch").selectOption("axis.csv");
  await page.getByRole("button", { name: "Copy as Python" }).click();
  const env = { PYTHONPATH: fileURLToPath(new URL("../../api/python", import.meta.url)) };
  execFileSync(PYTHON, ["-c", await clipboard(page)], { cwd: outputDir, stdio: "pipe", env });
  expect(readFileSync(`${outputDir}/world/axis.csv`).equals(await own("axis.csv"))).toBe(true);
});

test("a grown network can be traced into the sketcher", async ({ page, server }) => {
  const grown = await server.truthOf(await server.make({ kind: "tunnel", seed: 2, difficulty: 2, resolution: 1.5 }));
  await page.goto(`/#/worlds/${grown.id}?layers=none`);
  await page.getByRole("link", { name: "Trace" }).click();
  const traced = await previewed(page, server);
  expect(traced.graph.nodes).toEqual(grown.graph.nodes);
  expect(traced.metrics.loops).toBe(grown.metrics.loops);
});

test("a very large mesh is fetched only when it is asked for", async ({ page, server }) => {
  const id = await server.make(SMALL.indoor);
  const summary = await server.json(`/v1/worlds/${id}`);
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  await page.route(`**/v1/worlds/${id}`, (route) =>
    route.fulfill({ json: { ...summary, metrics: { triangles: 3e7, difficulty: { parts: { length: 0.25 } } } } }),
  );
  await page.goto(`/#/worlds/${id}`);
  await expect(page.getByRole("region", { name: "Metrics" })).toContainText(/30,000,000DifficultyPartsLength0.25$/);
  await expect(page.getByText("This world is large")).toBeVisible();
  expect(fetched.join()).not.toContain("mesh.glb");
  await Promise.all([page.waitForResponse(/mesh\.glb/), page.getByRole("button", { name: "Show it in 3D" }).click()]);
});

test("without WebGL the plan stands in, with the reason", async ({ page, server }) => {
  await page.goto("/#/queue");
  await page.evaluate(() => void (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto(`/#/worlds/${await server.make(SMALL.indoor)}`);
  await expect(page.getByRole("alert")).toContainText("no WebGL 2");
  await expect(page.getByRole("img", { name: "Plan of the indoor" })).toBeVisible();
});
