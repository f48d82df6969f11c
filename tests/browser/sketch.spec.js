import { readFileSync } from "node:fs";

import {
  canvasOf,
  choose,
  downloaded,
  editorLink,
  expect,
  expectDrawn,
  pressKeys,
  previewed,
  tabTo,
  test,
} from "./harness.js";

const canvas = (page) => page.getByRole("application", { name: "Sketch" });
const draftOf = async (page) => JSON.parse(await page.getByLabel("Spec as JSON").inputValue());
const chainsOf = ({ spec }) => (spec.tunnels ?? spec.passages).map(({ nodes }) => nodes);

async function clickAt(page, places, modifiers = []) {
  for (const [x, y] of places) await canvas(page).click({ position: { x, y }, modifiers });
}

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

test("a looped network is sketched, changed, saved, loaded and previewed", async ({ page, server }) => {
  await page.goto(editorLink("sketch/tunnel", { kind: "tunnel", seed: 1, radius: 3, resolution: 1.2 }));
  await clickAt(page, [
    [200, 150],
    [400, 150],
    [400, 350],
    [200, 350],
    [200, 150],
  ]);
  await clickAt(page, [[400, 350]], ["Shift"]);
  await clickAt(page, [[520, 430]]);
  await page.keyboard.press("Escape");
  await page.getByLabel("Height (m)").fill("4");
  await page.getByLabel("Radius (m)").fill("2.5");
  await page.getByLabel("Roughness", { exact: true }).fill("0.1");

  const drawn = await previewed(page, server);
  expect(chainsOf(drawn)).toEqual([
    [0, 1, 2, 3, 0],
    [2, 4],
  ]);
  expect(drawn.metrics.loops).toBe(1);
  expect(drawn.graph.nodes[4][2]).toBe(4);
  expect(drawn.tunnels[1]).toMatchObject({ radius: 2.5, roughness: 0.1 });

  const { x, y } = await canvas(page).boundingBox();
  await page.mouse.move(x + 200, y + 350);
  await page.mouse.down();
  await page.mouse.move(x + 150, y + 380, { steps: 5 });
  await page.mouse.up();
  expect((await draftOf(page)).nodes[3][0]).toBeLessThan(drawn.spec.nodes[3][0] - 10);
  await page.keyboard.press("Control+z");
  expect((await draftOf(page)).nodes).toEqual(drawn.spec.nodes);

  const saved = await downloaded(page, () => page.getByRole("button", { name: "Save the spec" }).click());
  await page.getByLabel("Scale by").fill("2");
  await page.keyboard.press("Enter");
  expect((await previewed(page, server)).graph.edges[0].length).toBeCloseTo(2 * drawn.graph.edges[0].length, 1);
  await page.getByRole("button", { name: "Start over" }).click();
  await expect(page.locator(".node")).toHaveCount(0);
  await page.locator("input[type=file]").setInputFiles({ name: saved.name, mimeType: "", buffer: saved.bytes });
  expect((await previewed(page, server)).id).toBe(drawn.id);

  await choose(page, "Cloud");
  await expect(page.getByRole("checkbox", { name: "Surface" })).not.toBeChecked();
  await page.getByRole("checkbox", { name: "Axis" }).uncheck();
  expect((await canvasOf(page)).covered).toBeGreaterThan(0.02);
  await choose(page, "Mesh");
  await expect(page.getByRole("checkbox", { name: "Surface" })).toBeChecked();
  await expectDrawn(page);
});

test("the lengths on the sketch are those that the server measures", async ({ page, server }) => {
  const listing = JSON.parse(readFileSync(new URL("../../docs/examples/tunnel-first-listing.json", import.meta.url)));
  const triangle = {
    kind: "tunnel",
    seed: 1,
    nodes: [
      [0, 0, 0],
      [60, 0, 3],
      [20, 45, 0],
    ],
  };

  for (const spec of [listing, { ...triangle, tunnels: [[0, 1, 2]] }, { ...triangle, tunnels: [[0, 1, 2, 0]] }]) {
    await page.goto(editorLink("sketch/tunnel", { ...spec, resolution: 1 }));
    await expect.poll(async () => (await draftOf(page)).tunnels).toEqual(spec.tunnels);
    const { edges } = (await previewed(page, server)).graph;
    const written = (await page.locator(".length").allTextContents()).map(parseFloat);
    expect(written).toHaveLength(edges.length);
    for (const [index, { length }] of edges.entries()) expect(Math.abs(written[index] - length)).toBeLessThan(0.07);
  }
});

test("a collision is marked where it happens, until a junction is made there", async ({ page, server, provoked }) => {
  provoked.push(422);
  const nodes = [
    [0, 0, 0],
    [60, 0, 0],
    [120, 0, 0],
    [90, 50, 0],
    [30, 40, 0],
    [30, -40, 0],
  ];
  await page.goto(
    editorLink("sketch/tunnel", {
      kind: "tunnel",
      seed: 1,
      resolution: 1.5,
      nodes,
      tunnels: [
        [0, 1, 2],
        [2, 3],
        [3, 4],
        [4, 5],
      ],
    }),
  );
  await expect(page.getByRole("list", { name: "Faults" })).toContainText("Tunnel 3 crosses tunnel 0");
  const [mark, west, east] = await Promise.all(
    [page.locator(".collision circle"), ...[0, 1].map((node) => page.locator(".node circle").nth(node))].map(middleOf),
  );
  const crossing = [(west[0] + east[0]) / 2, west[1]];
  const metre = (east[0] - west[0]) / 60;
  expect(Math.hypot(mark[0] - crossing[0], mark[1] - crossing[1]) / metre).toBeLessThan(6);

  await page.getByRole("button", { name: "tunnels.3" }).click();
  await page.getByRole("button", { name: "Delete tunnel 3" }).click();
  await page
    .locator(".node circle")
    .nth(4)
    .click({ force: true, modifiers: ["Shift"] });
  await page.mouse.click(...crossing);
  const joined = await previewed(page, server);
  expect(chainsOf(joined)).toEqual([
    [0, 5, 1, 2],
    [2, 3],
    [3, 4],
    [4, 5],
  ]);
  expect(joined.metrics.loops).toBe(1);
  await expect(page.locator(".collision")).toHaveCount(0);
});

test("the keys alone draw a cave's guide", async ({ page, server }) => {
  await page.goto(editorLink("sketch/cave", { kind: "cave", seed: 1, resolution: 0.8, radius: 2 }));
  await tabTo(page, canvas(page));
  await pressKeys(page, "Enter ArrowRight*3 Enter ArrowUp*3 Enter n Enter");
  await pressKeys(page, "p PageDown*2 b ArrowUp*2 Enter Shift+ArrowLeft");
  const cave = await previewed(page, server);
  expect(chainsOf(cave)).toEqual([
    [0, 1, 2, 0],
    [2, 3],
  ]);
  const step = cave.spec.nodes[1][0] / 3; // it depends on the zoom
  expect(step).toBeGreaterThan(0);
  expect(cave.spec.nodes).toEqual([
    [0, 0, 0],
    [3 * step, 0, 0],
    [3 * step, 3 * step, -1],
    [2 * step, 5 * step, -1],
  ]);
});

test("deleting a node keeps the rest whole, and the goal on its node", async ({ page, server }) => {
  const nodes = [
    [0, 0, 0],
    [50, 0, 0],
    [50, 50, 0],
    [0, 50, 0],
  ];
  await page.goto(
    editorLink("sketch/tunnel", {
      kind: "tunnel",
      seed: 1,
      resolution: 1.5,
      nodes,
      tunnels: [[0, 1, 2, 3, 0]],
      goal: 2,
    }),
  );
  await canvas(page).focus();
  await pressKeys(page, "n Delete");
  expect((await previewed(page, server)).spec).toMatchObject({
    nodes: nodes.slice(1),
    tunnels: [{ nodes: [0, 1, 2, 0] }],
    goal: 1,
  });
  await pressKeys(page, "n p Delete");
  expect(chainsOf(await previewed(page, server))).toEqual([[0, 1]]);
});

test("a malformed drawing is left as it is", async ({ page, provoked }) => {
  provoked.push(422);
  const spec = { kind: "tunnel", nodes: [[0, 0, 0]], tunnels: [[0, 7]] };
  await page.goto(editorLink("sketch/tunnel", spec));
  await expect(page.getByText("cannot be drawn")).toBeVisible();
  await expect(page.getByRole("list", { name: "Faults" })).toContainText("no node 7");
  await expect(page.getByRole("button", { name: "Scale" })).toBeDisabled();
  expect(await draftOf(page)).toEqual(spec);
});
