import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { curl } from "./curl";

test("a shell reads the line back exactly, whatever a name holds", () => {
  const body = { name: `it's "$(echo x)" \`echo y\` $HOME \\ ! ; \n é` };
  const line = curl({ label: "", path: "/v1/sites/a'b/runs", body }, "http://localhost/x", true);
  const printed = execFileSync("sh", ["-c", `curl() { printf '%s\\0' "$@"; }; FRONTAGE_API_KEY=secret; ${line}`], {
    encoding: "utf8",
  });
  expect(printed.split("\0")).toEqual([
    ...["-H", "Authorization: Bearer secret", "http://localhost/x/v1/sites/a'b/runs"],
    ...["-H", "Prefer: wait=600", "-H", "Content-Type: application/json", "-d", JSON.stringify(body), ""],
  ]);
});

test("a plain GET is just the URL", () => {
  expect(curl({ label: "", path: "/v1/sites" }, "http://localhost", false)).toBe("curl 'http://localhost/v1/sites'");
});
