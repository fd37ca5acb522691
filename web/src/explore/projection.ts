/** Where a point of the unit cube falls on the screen, seen from a bearing and an elevation in degrees. */
export function project([x, y, z]: readonly [number, number, number], turn: number, tilt: number): [number, number] {
  const [a, b] = [(turn * Math.PI) / 180, (tilt * Math.PI) / 180];
  const across = (x - 0.5) * Math.cos(a) - (y - 0.5) * Math.sin(a);
  const away = (x - 0.5) * Math.sin(a) + (y - 0.5) * Math.cos(a);
  return [across, (z - 0.5) * Math.cos(b) + away * Math.sin(b)];
}
