import { deflateSync } from "node:zlib";
import { expect } from "@playwright/test";
import { test } from "./playground";

const linkTo = (source: string | Buffer, path = "p.s") =>
  `/#${new URLSearchParams({ v: "1", path, source: deflateSync(source).toString("base64url") })}`;

test("an error is marked on its line, and its remedy can be applied", async ({
  playground,
  page,
}) => {
  // The first name takes two units of a JavaScript string, and one of the assembler's columns.
  await playground.type(".input count\n𝒳: LOAD cuont\nHALT");
  const marked = page.locator(".cm-line").nth(1).locator(".cm-lintRange-error");
  await expect(marked).toHaveText("cuont");
  await expect(page.locator("#problems")).toContainText(/Line 2: error E010.*did you mean `count`/);
  await expect(await playground.run()).toContainText("the program has errors");

  await marked.hover();
  await page.getByRole("button", { name: "Action: did you mean" }).click();
  await expect(playground.editor()).toContainText("LOAD count");
  await expect(page.locator("#problems .error")).toHaveCount(0);
});

test("the source is highlighted, and each line shows its bytes", async ({ playground, page }) => {
  await playground.type(".input a, b ; two\nload: LOAD a\nmul b\nADD #1\nHALT");
  await expect(page.locator(".mnemonic")).toHaveText(["LOAD", "mul", "ADD", "HALT"]);
  await expect(page.locator(".label")).toHaveText("load");
  await expect(page.locator(".comment")).toHaveText("; two");

  await page.getByRole("tab", { name: "Listing" }).click();
  const listing = page.locator("#listing");
  await expect(listing).toContainText("mul b");
  const bytes = /([\d,]+) +[\d.]+% .*mul b/.exec(await listing.innerText())?.[1] ?? "";
  const kilobytes = Number((Number(bytes.replace(",", "")) / 1000).toPrecision(3));
  await expect(page.locator(".cost", { hasText: `${kilobytes} kB` })).toHaveCount(1);
});

test("markup in a source stays text", async ({ playground, page }) => {
  const markup = "<script>alert(1)</script><img src=x onerror=alert(2)>";
  const path = "<img src=x onerror=alert(3)>.s";
  await page.goto(linkTo(`.input a\nLOAD a ; ${markup}\nDIV a\nHALT`, path));
  await expect(page.locator("#file-name")).toHaveText(path);
  await expect(await playground.run()).toContainText(`${path}:3`);
  await expect(playground.editor()).toContainText(markup);
  await expect(page.locator("#timeline")).toContainText(path);
  await expect(page.locator("#listing")).toContainText(markup);
  await page.getByRole("tab", { name: "Control flow" }).click();
  await expect(page.locator("#flow")).toContainText(markup);
  await playground.type(`.include "${markup}"\nHALT`);
  await expect(page.locator("#problems")).toContainText("<script>");
  await expect(page.locator("body script, body img[src=x]")).toHaveCount(0);
});

test("a link carries the source", async ({ playground, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await playground.type(
    "; τ & 100% + #\n; $ vramrun p.s --set n=12\n.input n\nLOAD n\nMUL n\nHALT",
  );
  await playground.button("Copy link").click();
  await playground.button("Copied").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());

  await page.goto("about:blank");
  await page.goto(link);
  await expect(playground.editor()).toContainText("; τ & 100% + #");
  await expect(await playground.run()).toContainText("r = 144");
});

test("a link that is cut short or unpacks to too much is refused", async ({ playground, page }) => {
  for (const link of [linkTo("LOAD #1\nHALT").slice(0, -6), linkTo(Buffer.alloc(2 << 20, ";"))]) {
    await page.goto("about:blank");
    await page.goto(link);
    await expect(page.getByRole("alert")).toContainText("This link is cut short, damaged or over");
    await expect(playground.editor()).toContainText("Greatest common divisor");
  }
});

test("undo brings back what an example replaced, with its name", async ({ playground, page }) => {
  await playground.type("HALT ; mine");
  await playground.choose("examples/sort.s");
  await playground.editor().press("ControlOrMeta+z");
  await expect(playground.editor()).toHaveText("HALT ; mine");
  await expect(page.locator("#file-name")).toHaveText("gcd.s");
});
