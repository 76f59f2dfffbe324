export function count(number: number): string {
  return number.toLocaleString("en");
}

export function counted(number: number, noun: string): string {
  return `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** In powers of 1,000, as the commands have it. */
export function size(bytes: number): string {
  return bytes < 1000 ? `${bytes} B` : scaled(bytes / 1000, ["kB", "MB", "GB", "TB"]);
}

export function duration(milliseconds: number): string {
  // A browser's clock is coarse on purpose.
  return milliseconds === 0 ? "under 1 ms" : scaled(milliseconds * 1000, ["µs", "ms", "s"]);
}

function scaled(number: number, [unit, ...larger]: string[]): string {
  if (number >= 999.5 && larger.length > 0) return scaled(number / 1000, larger);
  return `${number.toLocaleString("en", { maximumSignificantDigits: 3 })} ${unit}`;
}

/** The toolchain's messages are clauses. */
export function sentence(clause: string): string {
  return `${clause.charAt(0).toUpperCase()}${clause.slice(1)}.`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
