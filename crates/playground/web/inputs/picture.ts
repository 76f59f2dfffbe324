/** Of the picture's side. A digit of MNIST takes 20 pixels of 28. */
const FITTED_SHARE = 20 / 28;

/** Pixels row by row, from 0 for none to `brightest`. */
export class Picture {
  pixels: number[];

  constructor(
    readonly width: number,
    readonly height: number,
    readonly brightest: number,
  ) {
    this.pixels = new Array<number>(width * height).fill(0);
  }

  /** What is no number counts as 0 here. The toolchain is the one to refuse it. */
  read(text: string): void {
    const numbers = text.split(/[\s,;[\]{}]+/).filter(Boolean);
    this.pixels = this.pixels.map((_, at) => Number(numbers[at]) || 0);
  }

  toString(): string {
    return this.pixels.join(", ");
  }

  /** A round pen with a soft edge, about a tenth of the picture wide. */
  stroke([x0, y0]: Point, [x1, y1]: Point): void {
    const radius = Math.max(Math.min(this.width, this.height) / 22, 0.5);
    const [dx, dy] = [x1 - x0, y1 - y0];
    this.pixels = this.pixels.map((old, at) => {
      const [x, y] = this.#middleOf(at);
      const along = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0, 1);
      const distance = Math.hypot(x - x0 - along * dx, y - y0 - along * dy);
      return Math.max(old, Math.round(this.brightest * clamp(radius + 0.5 - distance, 0, 1)));
    });
  }

  /** Scales the ink to fill `FITTED_SHARE`, with its centre of mass in the middle, as MNIST does. */
  fit(): void {
    const ink = this.pixels.flatMap((pixel, at) => (pixel > 0 ? [{ pixel, at }] : []));
    if (ink.length === 0) return;
    const mass = ink.reduce((sum, { pixel }) => sum + pixel, 0);
    const measure = (axis: 0 | 1, side: number): { centre: number; share: number } => {
      const place = (at: number): number => this.#middleOf(at)[axis];
      const places = ink.map(({ at }) => place(at));
      return {
        centre: ink.reduce((sum, { pixel, at }) => sum + pixel * place(at), 0) / mass,
        share: (Math.max(...places) - Math.min(...places) + 1) / side,
      };
    };
    const [across, down] = [measure(0, this.width), measure(1, this.height)];
    const step = Math.max(across.share, down.share) / FITTED_SHARE;
    this.pixels = this.pixels.map((_, at) => {
      const [x, y] = this.#middleOf(at);
      return this.#between([
        across.centre + step * (x - this.width / 2),
        down.centre + step * (y - this.height / 2),
      ]);
    });
  }

  /** The mean of the four pixels around a point, each weighed by its nearness. */
  #between([x, y]: Point): number {
    let sum = 0;
    for (const column of [Math.floor(x - 0.5), Math.floor(x + 0.5)]) {
      for (const row of [Math.floor(y - 0.5), Math.floor(y + 0.5)]) {
        if (column < 0 || column >= this.width) continue;
        const weight = (1 - Math.abs(column + 0.5 - x)) * (1 - Math.abs(row + 0.5 - y));
        sum += weight * (this.pixels[row * this.width + column] ?? 0);
      }
    }
    return Math.round(sum);
  }

  #middleOf(at: number): Point {
    return [(at % this.width) + 0.5, Math.floor(at / this.width) + 0.5];
  }
}

export type Point = [x: number, y: number];

export function clamp(number: number, least: number, most: number): number {
  return Math.min(Math.max(number, least), most);
}
