import { defineConfig } from "vitest/config";

const server = { target: process.env.FRONTAGE_URL ?? "http://127.0.0.1:8080" };

export default defineConfig({
  base: "./",
  build: {
    rolldownOptions: { input: ["index.html", "docs.html"] },
    license: { fileName: "licences.txt" },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
  },
  server: { proxy: { "/v1": server, "/openapi.yaml": server } },
});
