import { type Browser, chromium, type Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { onPath } from "./programs";

/** Long, as a loaded machine draws WebGL in software. A passing test never waits for it. */
export const PATIENCE_MS = 90_000;

// The headless shell draws no window around the page, which makes it the quickest.
export const executablePath = onPath("chromium-headless-shell", "chromium", "chromium-browser");

interface Visit {
  page: Page;
  /** Console errors, uncaught exceptions, alerts, and requests for anything outside the service. */
  faults: string[];
  requested: string[];
}

/** WebGL is drawn in software, so it gets nothing else to draw, and does not smooth edges. */
const FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-gpu-compositing",
  "--disable-gpu-rasterization",
  "--webgl-antialiasing-mode=none",
  "--webgl-msaa-sample-count=0",
  "--disable-quic",
];

/** A worker's tests share a browser, and so its compiled shaders. It ends with the worker. */
let launched: Promise<Browser> | undefined;

export async function visit(service: string, path = "/"): Promise<Visit> {
  const browser = await (launched ??= chromium.launch({ executablePath, args: FLAGS }));
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, reducedMotion: "reduce" });
  onTestFinished(() => context.close());
  context.setDefaultTimeout(PATIENCE_MS);
  const faults: string[] = [];
  const requested: string[] = [];
  context.on("console", (message) => {
    if (message.type() === "error") faults.push(`${message.text()} (${message.location().url})`);
  });
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("dialog", (dialog) => {
    faults.push(`An alert: ${dialog.message()}`);
    void dialog.dismiss();
  });
  context.on("request", (request) => {
    const url = request.url();
    requested.push(url);
    if (!url.startsWith(`${service}/`) && !/^(data|blob):/.test(url)) faults.push(`A request off the server: ${url}`);
  });
  const page = await context.newPage();
  await page.goto(service + path);
  return { page, faults, requested };
}

export function eventually<T>(look: () => T | Promise<T>) {
  return expect.poll(look, { timeout: PATIENCE_MS, interval: 100 });
}

/** A field of the page's address. */
export function addressed(url: string, field: string): string {
  return new URLSearchParams(url.split("?")[1]).get(field) ?? "";
}

/** Waits until there is a map, and nothing is being planned, loaded or drawn. */
export async function settled(page: Page): Promise<void> {
  await page.locator("#app:has(.map canvas):not(:has([aria-busy=true], progress))").waitFor();
}

export async function press(page: Page, name: string): Promise<void> {
  await page
    .getByRole("button", { name, exact: true })
    .or(page.getByRole("link", { name, exact: true }))
    .click();
}

/** Clicks the first map, some pixels from its middle. */
export async function pick(page: Page, east: number, north: number): Promise<void> {
  const map = page.locator(".map canvas").first();
  const { width = 0, height = 0 } = (await map.boundingBox()) ?? {};
  await map.click({ position: { x: width / 2 + east, y: height / 2 - north } });
}

/** Faults, with each refused request as its status alone. */
export function statuses(faults: readonly string[]): string[] {
  return faults.map((fault) => /status of (\d+)/.exec(fault)?.[1] ?? fault);
}

/** The texts of a table row's cells, by its heading. */
export function row(page: Page, region: string, heading: string): Promise<string[]> {
  const header = page.getByRole("rowheader", { name: heading, exact: true });
  return page
    .getByRole("region", { name: region })
    .or(page.locator("details").filter({ has: page.getByRole("heading", { name: region }) }))
    .getByRole("row")
    .filter({ has: header })
    .getByRole("cell")
    .allInnerTexts();
}

/** A region's headline figures, by their labels, once it has them. */
export async function figures(page: Page, region: string): Promise<Record<string, string | undefined>> {
  const list = page.getByRole("region", { name: region, exact: true }).locator(".figures");
  await list.waitFor();
  const values = await list.locator("dd").allTextContents();
  return Object.fromEntries((await list.locator("dt").allTextContents()).map((label, i) => [label, values[i]]));
}

/** The share of the map's pixels that have a use's colour. */
export async function shareOfMap(page: Page, colour: string): Promise<number> {
  const picture = await page.locator(".map canvas").screenshot();
  return page.evaluate(
    async ([base64, wanted]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
      const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
      pen?.drawImage(image, 0, 0);
      const bytes = pen?.getImageData(0, 0, image.width, image.height).data ?? new Uint8ClampedArray();
      const pixels = new DataView(bytes.buffer);
      let count = 0;
      for (let at = 0; at < bytes.length; at += 4) if (pixels.getUint32(at) >>> 8 === wanted) count++;
      return count / (image.width * image.height);
    },
    [picture.toString("base64"), parseInt(colour.slice(1), 16)] as const,
  );
}
