import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";

export const binary = process.env.FRONTAGE_BIN && resolve(process.env.FRONTAGE_BIN);

/** Starts the binary on a free port with an empty store, for the length of the test, and returns its URL. */
export async function startService(...flags: string[]): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "frontage-"));
  // A developer's own settings must not point the test at their database.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(FRONTAGE_|DATABASE_URL)/.test(name)),
  );
  const serve = ["serve", "--addr", "127.0.0.1:0", "--data-dir", folder, "--log-format", "json", ...flags];
  const child = spawn(binary ?? "", serve, { env, stdio: ["ignore", "pipe", "pipe"] });
  const ended = once(child, "close");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
    rmSync(folder, { recursive: true });
  });
  return new Promise((started, failed) => {
    const log: string[] = [];
    for (const output of [child.stdout, child.stderr]) {
      createInterface(output).on("line", (line) => {
        log.push(line);
        const url = /"msg":"started".*"url":"([^"]+)"/.exec(line)?.[1];
        if (url) started(url);
      });
    }
    ended.then(() => failed(new Error(`The server stopped:\n${log.join("\n")}`)), failed);
  });
}

/** Serves the service under a path prefix, as a reverse proxy would, and returns that URL. */
export async function underPrefix(service: string, prefix: string): Promise<string> {
  const proxy = createServer((incoming, outgoing) => {
    const { url = "", method, headers } = incoming;
    if (!url.startsWith(`${prefix}/`)) return void outgoing.writeHead(404).end();
    const onward = request(service, { path: url.slice(prefix.length), method, headers }, (answer) => {
      answer.pipe(outgoing.writeHead(answer.statusCode ?? 502, answer.headers));
    });
    incoming.pipe(onward.on("error", () => outgoing.destroy()));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => proxy.close().closeAllConnections());
  return `http://127.0.0.1:${(proxy.address() as AddressInfo).port}${prefix}`;
}

/** Calls the API as another client would: a POST if there is a body. */
export async function call<T = { id: string }>(url: string, body?: object, key = ""): Promise<T> {
  const headers = { Prefer: "wait=120", "Content-Type": "application/json", Authorization: `Bearer ${key}` };
  const response = await fetch(url, { method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body) });
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as T;
}
