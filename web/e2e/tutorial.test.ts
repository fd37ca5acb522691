import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { dataPath } from "./data";
import { need } from "./needs";
import { onPath } from "./programs";
import { binary } from "./service";

/** A quoted line, in which "…" stands for a number. */
const pattern = (line: string) =>
  new RegExp(`^${line.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll("…", "[\\d,.]+")}$`, "m");

test("the tutorial's commands run, and print what it quotes", { timeout: 300_000 }, async ({ skip }) => {
  const extract = dataPath("newport", "newport.osm.pbf");
  need(binary, "FRONTAGE_BIN does not name a frontage binary", skip);
  need(existsSync(extract), "there is no Newport: set FRONTAGE_TEST_DATA", skip);
  need(onPath("osmium"), "there is no osmium on PATH", skip);
  const cwd = mkdtempSync(join(tmpdir(), "frontage-tutorial-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(join(cwd, "bin"));
  symlinkSync(binary ?? "", join(cwd, "bin", "frontage"));
  symlinkSync(extract, join(cwd, "wales-latest.osm.pbf"));
  const env = { PATH: [join(cwd, "bin"), process.env.PATH].join(delimiter) };

  const page = readFileSync("../docs/tutorial.md", "utf8");
  let printed = "";
  for (const [, language, text = ""] of page.matchAll(/^```(sh|text)\n(.*?)\n```$/gms)) {
    if (language === "sh") printed = (await promisify(execFile)("sh", ["-ec", text], { cwd, env })).stdout;
    else for (const line of text.split("\n")) expect(printed).toMatch(pattern(line));
  }

  const report = (folder: string) => readFileSync(join(cwd, folder, "report.html"), "utf8");
  expect(report("plan")).toContain("A plan for 2,000 more homes");
  expect(report("second")).toContain("Keep the workplaces");
});
