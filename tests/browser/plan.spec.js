import { choose, editorLink, expect, expectDrawn, pressKeys, previewed, tabTo, test } from "./harness.js";

const canvas = (page) => page.getByRole("application", { name: "Floor plan" });
const stamp = (page, name) => page.getByRole("button", { name: new RegExp(`^${name} (\\d|any)`) });
const drawnDoors = (room) =>
  room.doors.filter(({ added }) => !added).map(({ side, position }) => [side, ...position.slice(0, 2)]);

/** An empty plan has the middle of its cells at [6.5, 5], and 13 of them across. */
async function pixelsOf(page) {
  const { x, y, width, height } = await canvas(page).boundingBox();
  const scale = Math.min((width - 84) / 13, (height - 140) / 10);
  const within = (column, row) => ({ x: width / 2 + (column - 6.5) * scale, y: height / 2 - (row - 5) * scale });
  return { within, onPage: (column, row) => [x + within(column, row).x, y + within(column, row).y] };
}

test("a floor plan is dragged together, turned and given doors", async ({ page, server, provoked }) => {
  await page.goto(editorLink("plan", { kind: "indoor", seed: 1 }));
  const { within, onPage } = await pixelsOf(page);
  async function drag(from, to) {
    await page.mouse.move(...onPage(...from));
    await page.mouse.down();
    await page.mouse.move(...onPage(...to));
    await page.mouse.up();
  }

  await stamp(page, "Hallway").click();
  await drag([1.5, 3.5], [8.5, 3.5]);
  await stamp(page, "Empty room").dragTo(canvas(page), { targetPosition: within(1.5, 4.5) });
  await page.mouse.click(...onPage(1.5, 4));
  await page.getByLabel("Find a piece").fill("lab");
  await stamp(page, "Lab").dragTo(canvas(page), { targetPosition: within(6.5, 4.5) });
  await page.getByRole("button", { name: "Rotate" }).click();
  await drag([5.5, 5.5], [3.5, 5.5]);
  await page.getByRole("group", { name: "Doors in the west wall" }).getByLabel("1").check();
  await expect(page.getByRole("group", { name: "Doors in the west wall" }).getByLabel("2")).toBeDisabled();

  const { cells, rooms } = await previewed(page, server);
  expect(cells.slice(3)).toEqual(["#........", "#rrrr####", "#rrrr####", "###rr####"]);
  expect(rooms).toMatchObject([
    { name: "empty_room", at: [1, 4] },
    { name: "lab", at: [3, 4], rotation: 90 },
  ]);
  expect(drawnDoors(rooms[0])).toContainEqual(["south", 4.5, 12]);
  expect(drawnDoors(rooms[1])).toEqual([["west", 9, 16.5]]);

  provoked.push(422);
  await drag([3.5, 5.5], [2.5, 5.5]);
  await expect(page.getByRole("list", { name: "Faults" })).toContainText("Overlaps piece 1");
  await expect(page.locator(".outline.faulty")).toHaveCount(1);
  await page.getByRole("button", { name: "Undo" }).click();
  await previewed(page, server);
  await choose(page, "Mesh");
  await expectDrawn(page);
});

test("the keys alone lay a plan", async ({ page, server }) => {
  await page.goto(editorLink("plan", { kind: "indoor", seed: 1 }));
  await tabTo(page, canvas(page));
  await pressKeys(page, "h Enter");
  await tabTo(page, stamp(page, "Hallway"));
  await pressKeys(page, "ArrowDown*2");
  await expect(stamp(page, "Gallery")).toBeFocused();
  await pressKeys(page, "Enter r ArrowUp Enter Shift+ArrowRight");
  await tabTo(page, page.getByRole("group", { name: "Doors in the south wall" }).getByRole("checkbox"));
  await page.keyboard.press("Space");
  expect((await previewed(page, server)).spec.pieces).toEqual([
    { at: [5, 5], size: [4, 1] },
    { room: "gallery", at: [7, 6], rotation: 90, doors: [{ side: "south", offset: 0 }] },
  ]);
});

test("doors turn with their room", async ({ page }) => {
  await page.route("**/v1/jobs", () => {}); // left unanswered: these doors lead nowhere
  await page.goto(
    editorLink("plan", { kind: "indoor", pieces: [{ room: "lab", at: [2, 2], doors: [{ side: "east", offset: 0 }] }] }),
  );
  await canvas(page).press("n");
  for (const door of [
    { side: "north", offset: 1 },
    { side: "west", offset: 1 },
    { side: "south", offset: 0 },
    { side: "east", offset: 0 },
  ]) {
    await page.keyboard.press("r");
    expect(JSON.parse(await page.getByLabel("Spec as JSON").inputValue()).pieces[0].doors).toEqual([door]);
  }
});
