import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

function chromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = folders.map((folder) => join(folder, "chromium")).find(existsSync);
  const found = process.env.CHROMIUM ?? onPath;
  if (!found) throw new Error("chromium is not on PATH; install it, or set CHROMIUM to a browser");
  return found;
}

export default defineConfig({
  testDir: "tests",
  fullyParallel: true,
  workers: 2,
  reporter: "list",
  // Generous, since a loaded machine is no fault of the page's.
  timeout: 300_000,
  expect: { timeout: 120_000 },
  webServer: {
    // Port 0 is any free one. The name in the pattern becomes a variable for the tests.
    command: "npx vite preview --port 0",
    env: { FORCE_COLOR: "0" },
    wait: { stdout: /(?<playwright_test_base_url>http:\/\/127\.0\.0\.1:\d+)/ },
  },
  use: {
    launchOptions: {
      executablePath: chromium(),
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
      ],
    },
  },
});
