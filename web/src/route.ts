import { signal } from "@preact/signals";
import { type Address, formatAddress, parseAddress } from "./address";

export const route = signal(parseAddress(location.hash));

let pending: number | undefined;

function record(): void {
  history.replaceState(null, "", formatAddress(route.peek()));
}

addEventListener("hashchange", () => {
  clearTimeout(pending);
  route.value = parseAddress(location.hash);
});

/** Changes the screen in place. Browsers limit how often history may be written, so that waits for a pause. */
export function adjust(change: Partial<Address>): void {
  route.value = { ...route.peek(), ...change };
  clearTimeout(pending);
  pending = window.setTimeout(record, 150);
}

/** Goes to a screen that the Back button returns from. */
export function go(address: Address): void {
  record();
  history.pushState(null, "", formatAddress(address));
  route.value = address;
}

/** The present address with changes. Each view frames and colours its own map. */
export function within(change: Partial<Address>): Address {
  const fresh = change.view && change.view !== route.value.view ? { at: undefined, show: undefined } : {};
  return { ...route.value, ...fresh, ...change };
}
