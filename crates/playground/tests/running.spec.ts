import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "@playwright/test";
import { test } from "./playground";

const ROOT = resolve(import.meta.dirname, "../../..");
const COMMANDS = process.env.VRAM_COMMANDS ?? resolve(ROOT, "target/debug");
const DIGITS = "examples/digits/digits.s";

test("gcd verifies, and each party shows its figures", async ({ playground, page }) => {
  await playground.input("a").fill("1071");
  await playground.input("b").fill("462");
  await expect(await playground.run()).toHaveText("✓ Verifiedg = 21");
  for (const party of ["Constructor", "Outsourcer", "Evaluator"]) {
    await expect(playground.party(party)).not.toContainText("–");
  }
  const figures = await playground.party("Evaluator").innerText();
  const opened = /(\d+) of \d+/.exec(figures)?.[1];
  await expect(page.locator("#timeline")).toContainText(`the run opened ${opened} segments`);
  await expect(page.locator("#timeline .segment[data-opened=true]")).not.toHaveCount(0);
  await expect(page.locator("#timeline .segment[data-opened=false]")).not.toHaveCount(0);

  await playground.input("b").fill("463");
  await expect(playground.result()).toBeEmpty();
  await expect(page.locator("#timeline [data-opened]")).toHaveCount(0);
});

test("every example gives the result that its comment shows", async ({ playground, page }) => {
  const paths = await page
    .locator("#examples option:enabled")
    .evaluateAll((options) => options.map((option) => (option as HTMLOptionElement).value));
  let compared = 0;
  for (const path of paths) {
    await playground.choose(path);
    const result = await playground.run();
    await expect(result, path).toContainText("Verified", { timeout: 1000 });
    const source = readFileSync(resolve(ROOT, path), "utf8");
    const shown = /^; \$ vramrun .*\n; (.* = .*)/m.exec(source)?.[1];
    if (!shown) continue;
    await expect(result, path).toContainText(shown, { timeout: 1000 });
    compared += 1;
  }
  expect(compared).toBeGreaterThan(paths.length / 2);
});

test("a digit that is drawn with the mouse is classified", async ({ playground, page }) => {
  await playground.choose(DIGITS);
  await playground.button("Clear").click();
  const pad = await page.getByRole("application", { name: "Draw image" }).boundingBox();
  if (!pad) throw new Error("the pad is not shown");
  // A small 4 in a corner, in hundredths of the pad. The sample that it replaces is a 7.
  const moveTo = (x: number, y: number) =>
    page.mouse.move(pad.x + (pad.width * x) / 100, pad.y + (pad.height * y) / 100);
  for (const [x0, y0, x1, y1] of [
    [15, 5, 8, 35],
    [8, 35, 45, 33],
    [40, 5, 37, 62],
  ] as const) {
    await moveTo(x0, y0);
    await page.mouse.down();
    await moveTo(x1, y1);
    await page.mouse.up();
  }
  await playground.button("Fit").click();
  await expect(await playground.run()).toContainText("✓ Verifieddigit = 4");
});

test("a cheat is rejected, and the truth is not", async ({ playground, page }) => {
  await expect(await playground.run()).toContainText("g = 8");
  const verdict = page.locator("#cheat-verdict");

  await playground.button("Claim this result").click();
  await expect(verdict).toContainText("Rejected");
  await expect(verdict).toContainText("Its proof is false");
  await expect(page.locator("#response-bytes mark").first()).toHaveText("09");

  await page.getByLabel("as claimed").fill("8");
  await playground.button("Claim this result").click();
  await expect(verdict).toHaveText("✓ Verifiedg = 8");

  await playground.button("Flip this bit").click();
  await expect(verdict).toContainText("Its proof is false");
});

test("an object from the browser verifies with the native commands", async ({
  playground,
  page,
}) => {
  const cwd = test.info().outputPath();
  mkdirSync(cwd, { recursive: true });
  const native = (command: string, ...words: string[]) =>
    spawnSync(resolve(COMMANDS, command), words, { cwd, encoding: "utf8" });
  const save = async (name: string, as: string) => {
    const download = page.waitForEvent("download");
    await page.getByRole("link", { name: `Save ${name}` }).click();
    await (await download).saveAs(resolve(cwd, as));
    return readFileSync(resolve(cwd, as));
  };

  await playground.run();
  await save("program.vram", "p.vram");
  await save("program.req", "p.req");
  const [key, response] = [await save("program.key", "p.key"), await save("program.res", "p.res")];

  expect(native("vramrun", "p.vram", "--input", "p.req", "-o", "native.res").status).toBe(0);
  expect(readFileSync(resolve(cwd, "native.res"))).toEqual(response);
  expect(native("vramctl", "verify", "p.key", "native.res").stdout).toBe("g = 8\n");
  const again = native("vramctl", "encode", "p.key", "--set", "a=1", "--set", "b=2", "-o", "2.req");
  expect(again.stderr).toContain("spent");

  await playground.run();
  expect(await save("program.key", "next.key")).not.toEqual(key);
});

test("a bad input and a trap are explained", async ({ playground }) => {
  await playground.type(".input a\nLOAD #100\nDIV a\nHALT");
  await expect(playground.input("b")).toHaveCount(0);
  await playground.input("a").fill("many");
  await expect(await playground.run()).toContainText(/Not run.*many/);
  await playground.input("a").fill("0");
  await expect(await playground.run()).toContainText(/division-by-zero.*gcd\.s:3/);
});

/** Each takes about 68 kB. */
const divisions = (times: number) =>
  `.width 64\n.input a, b\nLOAD a\n.for i, 0, ${times}\nDIV b\nXOR a\n.endfor\nHALT`;

test("an object too large for a tab is refused with its size", async ({ playground }) => {
  await playground.type(divisions(6000));
  await expect(playground.summary()).toContainText(/^\d{3} MB object/);
  const result = await playground.run();
  await expect(result).toContainText(/Not run.*would take [\d.]+ MB, and a tab is given 256/);
});

test("a run can be cancelled, and the next one works", async ({ playground, page }) => {
  await playground.type(divisions(3000));
  await playground.button("Run").click();
  await expect(playground.result()).toContainText("garbling");
  const stopped = Promise.any(page.workers().map((worker) => worker.waitForEvent("close")));
  await playground.button("Cancel").click();
  await stopped;
  await expect(playground.result()).toHaveText("Cancelled.");

  await playground.choose("examples/gcd.s");
  await expect(await playground.run()).toContainText("g = 8");
});
