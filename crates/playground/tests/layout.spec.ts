import { expect } from "@playwright/test";
import { test } from "./playground";

test("it works by keyboard alone", async ({ playground, page }) => {
  const tabTo = async (selector: string) => {
    const target = page.locator(selector).first();
    for (let presses = 0; presses < 30; presses += 1) {
      if (await target.evaluate((it) => it === document.activeElement)) break;
      await page.keyboard.press("Tab");
    }
    await expect(target).toBeFocused({ timeout: 1000 });
  };
  await tabTo(".cm-content");
  await tabTo("#inputs input");
  await page.keyboard.type("20");
  await page.keyboard.press("Control+Enter");
  await expect(playground.result()).toContainText("g = 4");

  await tabTo("#claims input");
  await page.keyboard.press("Enter");
  await expect(page.locator("#cheat-verdict")).toContainText("Rejected");

  await tabTo("#timeline-tab");
  await page.keyboard.press("ArrowLeft");
  await expect(page.locator("#flow .node").last()).toBeVisible();
});

test("an image can be drawn by keyboard", async ({ playground, page }) => {
  await playground.type(
    ".input m[8][8]: u1\n.output p[2]\nLOAD m[4][6]\nSTORE p[0]\nLOAD m[6][4]\nSTORE p[1]\nHALT",
  );
  const pad = page.getByRole("application", { name: "Draw m" });
  for (let step = 0; step < 3; step += 1) await pad.press("Shift+ArrowRight");
  await expect(await playground.run()).toContainText("p = [1, 0]");
});

test("nothing sticks out at a phone's width", async ({ playground, page }) => {
  await page.setViewportSize({ width: 320, height: 640 });
  await playground.run();
  await playground.button("Claim this result").click();
  await page.locator("#cheat-verdict .verdict").waitFor();
  const tooWide = await page
    .locator("html, .card")
    .evaluateAll((all) => all.filter((it) => it.scrollWidth > it.clientWidth).map((it) => it.id));
  expect(tooWide).toEqual([]);
});

test("it follows the light or dark setting", async ({ playground, page }) => {
  for (const [colorScheme, colour] of [
    ["light", "rgb(255, 255, 255)"],
    ["dark", "rgb(17, 22, 29)"],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await expect(playground.party("Evaluator")).toHaveCSS("background-color", colour);
    await expect(page.locator("#timeline .page")).toHaveCSS("fill", colour);
  }
});
