/** A request that reproduces something on screen. With a body it is a POST. */
export interface Call {
  label: string;
  path: string;
  body?: object;
}

/** Quotes for a POSIX shell. */
function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The key itself never appears: the line reads it from a variable. */
export function curl(call: Call, root: string, needsKey: boolean): string {
  const words = ["curl"];
  if (needsKey) words.push("-H", '"Authorization: Bearer $FRONTAGE_API_KEY"');
  words.push(quote(root + call.path));
  if (call.body) {
    words.push("-H", quote("Prefer: wait=600"), "-H", quote("Content-Type: application/json"));
    words.push("-d", quote(JSON.stringify(call.body)));
  }
  return words.join(" ");
}
