// Every page, by the rules of axe-core: names, roles, contrast and the like.
import axe from "axe-core";

import { choose, editorLink, expect, previewed, SMALL, test } from "./harness.js";

const SCREENS = [
  { colorScheme: "light", viewport: { width: 1000, height: 640 } },
  { colorScheme: "dark", viewport: { width: 360, height: 700 } },
];

for (const screen of SCREENS) {
  test.describe(`${screen.viewport.width} pixels wide, ${screen.colorScheme}`, () => {
    test.use(screen);

    test("each page fits the screen and breaks no rule of accessibility", async ({ page, server }) => {
      async function audit(shown) {
        await expect(shown).toBeVisible();
        const { violations } = await page.evaluate(() =>
          window.axe.run({ resultTypes: ["violations"], preload: false }),
        );
        expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
          screen.viewport.width,
        );
      }

      await page.goto("/");
      await page.evaluate(axe.source);
      await audit(page.getByRole("button", { name: "Make one of each kind" }));

      const plan = { kind: "indoor", seed: 1, pieces: [{ at: [0, 0] }, { room: "lab", at: [1, 0] }] };
      for (const [path, spec] of Object.entries({ "create/terrain": SMALL.terrain, sketch: SMALL.tunnel, plan })) {
        await page.goto(editorLink(path, spec));
        await expect(page).toHaveTitle(new RegExp(path.split("/")[0], "i"));
        await previewed(page, server);
        if (path !== "create/terrain") await page.getByRole("application").press("n");
        await audit(page.getByRole("link", { name: "Open world" }));
      }
      await page.getByRole("link", { name: "Open world" }).click();
      await audit(page.locator(".viewer[aria-busy=false]"));
      await choose(page, "Code");
      await audit(page.getByRole("button", { name: "Copy as curl" }));
      await page.getByRole("link", { name: "Gallery" }).click();
      await audit(page.locator(".card").first());
      await page.getByRole("link", { name: "Queue" }).click();
      await audit(page.getByRole("region", { name: "Ended" }));
    });
  });
}
