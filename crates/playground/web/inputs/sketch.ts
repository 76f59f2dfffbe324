// A pad on which to draw an input, by pointer or by keyboard.

import { button, element, muted } from "../dom";
import type { Field } from "../work/protocol";
import { clamp, Picture, type Point } from "./picture";

const SIDES = { least: 8, most: 128 };

const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** A flat array counts as a square only if its name says so: 256 bytes may as well be a message. */
function sidesOf({ name, lengths }: Field): number[] {
  const side = Math.sqrt(lengths[0] ?? 0);
  const isSquare = lengths.length === 1 && Number.isInteger(side);
  return isSquare && /image|picture|pixels/i.test(name) ? [side, side] : lengths;
}

/** An image has two sides, and pixels of a type from `u1` to `u8`. */
export function pictureFor(field: Field): Picture | undefined {
  const lengths = sidesOf(field);
  const [height, width, ...more] = lengths;
  const bits = /^u([1-8])$/.exec(field.type ?? "")?.[1];
  const fits = lengths.every((side) => side >= SIDES.least && side <= SIDES.most);
  if (!bits || !height || !width || more.length > 0 || !fits) return undefined;
  return new Picture(width, height, 2 ** Number(bits) - 1);
}

/** `numbers` holds the value. The pad shows it, and writes to it. */
export function sketchPad(
  name: string,
  picture: Picture,
  numbers: HTMLTextAreaElement,
): HTMLElement {
  const { width, height } = picture;
  const canvas = element("canvas", { width, height });
  const pen = element("div", { className: "pen" });
  const pad = element(
    "div",
    { className: "pad", tabIndex: 0, role: "application", ariaLabel: `Draw ${name}` },
    canvas,
    pen,
  );
  let position: Point = [width / 2, height / 2];

  function paint(): void {
    picture.read(numbers.value);
    const image = new ImageData(width, height);
    picture.pixels.forEach((pixel, at) => {
      image.data.set([255, 255, 255, clamp((255 * pixel) / picture.brightest, 0, 255)], 4 * at);
    });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
  }

  function change(action: () => void): void {
    action();
    numbers.value = picture.toString();
    numbers.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function move(to: Point, draws: boolean): void {
    if (draws) change(() => picture.stroke(position, to));
    position = to;
    pen.style.left = `${(100 * to[0]) / width}%`;
    pen.style.top = `${(100 * to[1]) / height}%`;
  }

  function pointOf({ clientX, clientY }: PointerEvent): Point {
    const box = canvas.getBoundingClientRect();
    return [((clientX - box.x) * width) / box.width, ((clientY - box.y) * height) / box.height];
  }

  pad.onpointerdown = (event) => {
    if (event.button !== 0) return;
    pad.setPointerCapture(event.pointerId);
    position = pointOf(event);
    move(position, true);
  };
  pad.onpointermove = (event) => {
    if (pad.hasPointerCapture(event.pointerId)) move(pointOf(event), true);
  };
  pad.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const [x, y] = [position[0] + arrow[0], position[1] + arrow[1]];
    move([clamp(x, 0, width), clamp(y, 0, height)], event.shiftKey);
  };
  numbers.addEventListener("input", paint);
  paint();

  const tools = element(
    "div",
    {},
    button("Clear", () => change(() => picture.pixels.fill(0))),
    button("Fit", () => change(() => picture.fit())),
  );
  const hint = muted("Drag, or hold Shift with the arrow keys. Fit scales and centres the ink.");
  return element("div", { className: "sketch" }, pad, tools, hint);
}
