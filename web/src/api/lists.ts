import { body } from "./client";

const PAGE = 200;

export interface Page<T> {
  items: T[];
  next: string | null;
}

/** Every item of a list, the newest first. */
export async function everyItem<T>(
  page: (query: { limit: number; before?: number }) => Promise<{ data?: Page<T> }>,
): Promise<T[]> {
  const all: T[] = [];
  for (let before: number | undefined; ;) {
    const { items, next } = await body(page({ limit: PAGE, before }));
    all.push(...items);
    if (!next) return all;
    // Only the position is taken: the rest of the URL is wrong behind a proxy that the server has not been told of.
    before = Number(new URL(next).searchParams.get("before"));
  }
}
