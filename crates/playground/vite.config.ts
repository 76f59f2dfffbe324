import { defineConfig } from "vite";

export default defineConfig({
  root: "web",
  // So that the page works from any folder of any host.
  base: "./",
  build: {
    outDir: "../dist",
    emptyOutDir: true,
    // The page's content security policy lets it fetch from its own origin alone, not from `data:`.
    assetsInlineLimit: 0,
    // Graphviz is one large chunk, which is loaded only to draw the control flow.
    chunkSizeWarningLimit: 1500,
    license: { fileName: "licenses.md" },
  },
  worker: { format: "es" },
  preview: { host: "127.0.0.1", port: 8080 },
});
