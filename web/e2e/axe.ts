import axe from "axe-core";
import type { Page } from "playwright-core";

/** What axe-core finds serious or critical on the page, and whether it runs off the side of the window. */
export async function barriers(page: Page): Promise<string[]> {
  await page.evaluate(axe.source);
  return page.evaluate(async () => {
    const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ["violations"] });
    const tooWide = [document.documentElement, ...document.querySelectorAll(".panel, .sheet, .bar")].filter(
      ({ scrollWidth, clientWidth }) => scrollWidth > clientWidth + 1,
    );
    return [
      ...violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      ...tooWide.map(({ tagName, className }) => `too wide: ${tagName} ${className}`),
    ];
  });
}
