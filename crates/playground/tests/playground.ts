import { test as base, expect, type Page } from "@playwright/test";

class Playground {
  constructor(readonly page: Page) {}

  readonly editor = () => this.page.getByRole("textbox", { name: "Source" });
  readonly result = () => this.page.locator("#result");
  readonly summary = () => this.page.locator("#plan-summary");
  readonly input = (name: string) =>
    this.page.locator("#inputs").getByLabel(new RegExp(`^${name}\\b`));
  readonly party = (name: string) => this.page.getByRole("article", { name });
  readonly button = (name: string) => this.page.getByRole("button", { name, exact: true });

  async choose(example: string) {
    await this.page.getByLabel("Example").selectOption(example);
    await expect(this.summary()).toContainText("object");
  }

  async type(source: string) {
    await this.editor().press("ControlOrMeta+a");
    await this.page.keyboard.insertText(source);
  }

  /** Waits for a verdict, of any kind. */
  async run() {
    await this.button("Run").click();
    await this.result().locator(".verdict").waitFor();
    return this.result();
  }
}

/** Every test also checks that the page threw nothing, and asked nothing of another origin. */
export const test = base.extend<{ playground: Playground }>({
  playground: async ({ page, context, baseURL }, use) => {
    const [origins, faults] = [new Set<string>(), [] as string[]];
    context.on("request", (request) => origins.add(new URL(request.url()).origin));
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("dialog", (dialog) => {
      faults.push(`a dialog: ${dialog.message()}`);
      void dialog.dismiss();
    });
    // A request that the content security policy stops shows only here.
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));

    await page.goto("/");
    const playground = new Playground(page);
    await expect(playground.summary()).toContainText("object");
    await use(playground);

    expect(faults).toEqual([]);
    expect([...origins]).toEqual([baseURL]);
  },
});
