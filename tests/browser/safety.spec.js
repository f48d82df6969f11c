import { execFileSync } from "node:child_process";

import { choose, clipboard, downloaded, editorLink, expect, expectDrawn, previewed, SMALL, test } from "./harness.js";

const SECRET = "a-secret-of-the-tests-0123456789";
const MARKUP = "<img src=x onerror=alert(1)>'\"";

test.describe("with tokens", () => {
  test.use({ token: SECRET });

  test("a shared link leads through signing in, and the token shows nowhere", async ({ page, server, provoked }) => {
    const addresses = [];
    page.on("request", (request) => addresses.push(request.url(), page.url()));
    provoked.push(401, 403);
    await page.goto(`/#/worlds/${await server.make(SMALL.indoor)}`);
    await page.getByLabel("Token").fill("not-the-secret");
    await page.keyboard.press("Enter");
    await expect(page.getByRole("alert")).toContainText("does not know that token");
    await page.getByLabel("Token").fill(SECRET);
    await page.keyboard.press("Enter");
    await expectDrawn(page);

    await choose(page, "Files");
    expect(
      (await downloaded(page, () => page.getByRole("link", { name: "map.yaml" }).click())).bytes.toString(),
    ).toContain("map.pgm");
    await choose(page, "Code");
    for (const name of ["Copy as curl", "Copy as Python"]) {
      await page.getByRole("button", { name }).click();
      expect(await clipboard(page)).toContain("WORLDWELL_TOKEN");
      expect(await clipboard(page)).not.toContain(SECRET);
    }
    page.once("dialog", (dialog) => dialog.accept());
    await page.getByRole("button", { name: "Delete" }).click();
    await expect(page.getByRole("status")).toContainText("Only an admin");

    await page.getByRole("link", { name: "Gallery" }).click();
    await page.reload();
    await expect(page.locator(".card img")).toHaveJSProperty("naturalHeight", 768);
    expect(
      [...addresses, await page.content(), await page.evaluate(() => JSON.stringify(localStorage))].join(),
    ).not.toContain(SECRET);
    await page.getByRole("button", { name: "Sign out" }).click();
    await page.reload();
    await expect(page.getByLabel("Token")).toBeVisible();
  });
});

test("markup in a spec stays text, and quotes survive in copied code", async ({ page, server, provoked }) => {
  const rooms = [{ name: MARKUP, size: [4, 1] }];
  const spec = { kind: "indoor", seed: 1, rooms, pieces: [{ at: [0, 0] }, { room: MARKUP, at: [1, 0] }] };
  provoked.push(422);
  await page.goto(editorLink("plan", { ...spec, [MARKUP]: 1 }));
  await expect(page.getByRole("list", { name: "Faults" })).toContainText(MARKUP);
  await expect(page.getByRole("region", { name: "Pieces" })).toContainText(MARKUP);
  await expect(page.locator("img[src=x]")).toHaveCount(0);

  await page.goto(editorLink("plan", spec));
  const { id } = await previewed(page, server);
  await page.goto(`/#/worlds/${id}?layers=none`);
  await choose(page, "Code");
  await page.getByRole("button", { name: "Copy as curl" }).click();
  const body = execFileSync("sh", [
    "-c",
    `curl() { for last; do :; done; printf %s "$last"; }; ${await clipboard(page)}`,
  ]);
  expect(await server.make(JSON.parse(body))).toBe(id);
});

test("the browser enforces the content security policy", async ({ page }) => {
  await page.goto("/#/queue");
  page.removeAllListeners("console"); // each refusal is logged
  await expect(page.evaluate(() => (document.body.innerHTML = "<b>markup</b>"))).rejects.toThrow("TrustedHTML");
});
