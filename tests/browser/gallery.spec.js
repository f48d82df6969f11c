import { choose, expect, SMALL, test } from "./harness.js";

const cards = (page) => page.getByRole("list", { name: "Worlds" }).getByRole("link");

test("a first visit makes one world of each kind in a click", async ({ page }) => {
  await page.goto("/");
  await page.getByRole("button", { name: "Make one of each kind" }).click();
  await expect(cards(page)).toHaveCount(4);
  expect((await cards(page).locator("b").allTextContents()).sort()).toEqual(["Cave", "Indoor", "Terrain", "Tunnel"]);
  await expect
    .poll(() =>
      cards(page)
        .locator("img")
        .evaluateAll((images) => images.filter((image) => image.naturalWidth).length),
    )
    .toBe(4);
});

test("pages and filters are links that can be shared", async ({ page, server, provoked }) => {
  await server.make({ ...SMALL.indoor, seed: 3, difficulty: 9 });
  for (let seed = 1; seed <= 26; seed++) await server.make({ ...SMALL.tunnel, seed, difficulty: seed % 10 });
  await page.goto("/");
  await expect(cards(page)).toHaveCount(24);
  await page.getByRole("link", { name: "Older" }).click();
  await expect(cards(page)).toHaveText([/Tunnel seed 2D/, /Tunnel seed 1D/, /Indoor seed 3D/]);
  await page.getByRole("link", { name: "Newer" }).click();
  await expect(cards(page).first()).toContainText("seed 26");

  await page.getByLabel("Least difficulty").fill("9");
  await expect(cards(page)).toHaveText([/seed 19/, /seed 9/, /Indoor/]);
  await choose(page, "Tunnel");
  await page.getByLabel("Seed").fill("19");
  await page.reload();
  await expect(cards(page)).toHaveText([/seed 19/]);
  await page.getByLabel("Greatest difficulty").fill("3");
  await expect(page.getByText("No stored world matches")).toBeVisible();

  provoked.push(400);
  await page.getByLabel("Seed").fill("seven");
  await expect(page.getByRole("alert")).toContainText("Seed must be a whole number");
});

test("a world that someone else makes appears by itself, and can be pinned and deleted", async ({
  page,
  server,
  provoked,
}) => {
  await server.make(SMALL.indoor);
  await page.goto("/");
  await expect(cards(page)).toHaveCount(1);
  const id = await server.make(SMALL.tunnel);
  await cards(page).filter({ hasText: "Tunnel" }).click();
  await expect(page.getByRole("region", { name: "3D view" })).toHaveAttribute("aria-busy", "false");

  await page.getByRole("button", { name: "Pin" }).click();
  await expect(page.getByRole("button", { name: "Unpin" })).toBeVisible();
  expect((await server.json(`/v1/worlds/${id}`)).pinned).toBe(true);
  page.once("dialog", (dialog) => dialog.accept());
  await page.getByRole("button", { name: "Delete" }).click();
  await expect(cards(page)).toHaveText([/Indoor/]);

  provoked.push(404);
  await page.goBack();
  await expect(page.getByRole("heading", { name: "This world is not stored here" })).toBeVisible();
});

test.describe("with no worker", () => {
  test.use({ serverWorkers: 0 });

  test("a waiting job or batch shows in the queue, and can be cancelled", async ({ page, server }) => {
    const job = await server.json("/v1/jobs", { method: "POST", body: JSON.stringify(SMALL.cave) });
    await page.goto("/");
    await expect(page.getByRole("region", { name: "Under way" })).toContainText("Queued");
    await page.getByRole("link", { name: "Queue" }).click();
    await expect(page.getByRole("heading", { name: "Queue" })).toBeVisible();
    await page.getByRole("button", { name: "Cancel cave, seed 1" }).click();
    await expect(page.getByRole("region", { name: "Ended" })).toContainText("Cancelled");
    expect((await server.json(`/v1/jobs/${job.id}`)).state).toBe("cancelled");

    const order = { spec: { kind: "indoor" }, seeds: { start: 0, count: 40 } };
    const batch = await server.json("/v1/batches", { method: "POST", body: JSON.stringify(order) });
    await page.getByRole("button", { name: "Cancel batch, 40 worlds" }).click();
    await expect(page.getByText("Nothing is running or waiting")).toBeVisible();
    expect((await server.json(`/v1/batches/${batch.id}`)).state).toBe("cancelled");
  });
});

test("a running job shows its stage and progress", async ({ page }) => {
  // A real job would have to outlast the page's loading, on any machine.
  const job = {
    id: "a",
    kind: "cave",
    seed: 4,
    state: "running",
    progress: 0.4,
    stage: "meshing",
    created_at: new Date(),
  };
  await page.route(/state=running/, (route) => route.fulfill({ json: { jobs: [job], next: null } }));
  await page.goto("/#/queue");
  await expect(page.getByRole("region", { name: "Under way" })).toContainText("meshing");
  await expect(page.getByRole("progressbar")).toHaveJSProperty("value", 0.4);
  job.progress = 0.8;
  await expect(page.getByRole("progressbar")).toHaveJSProperty("value", 0.8);
});
