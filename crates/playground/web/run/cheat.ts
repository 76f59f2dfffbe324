// Changes a true response, and hands it to the verifier that accepted the true one.

import { byId, element, labelled } from "../dom";
import { count, counted, messageOf } from "../format";
import { Lane, type Toolchain } from "../work/lane";
import { type Bytes, type Cheat, RUN_FILES, type Source, type Values } from "../work/protocol";
import { failureBox, verdictBox } from "./verdict";

/** Of a longer response, this many bytes are shown. */
const SHOWN_BYTES = 192;

export interface HonestRun {
  source: Source;
  hex: boolean;
  outputs: Values;
  key: Bytes;
  response: Bytes;
}

export async function bytesOf(files: Map<string, Blob>, name: string): Promise<Bytes> {
  return new Uint8Array((await files.get(name)?.arrayBuffer()) ?? new ArrayBuffer(0));
}

export class CheatPanel {
  readonly #lane: Lane;
  readonly #verdict = byId("cheat-verdict", HTMLElement);

  constructor(toolchain: Toolchain) {
    this.#lane = new Lane(toolchain);
  }

  clear(): void {
    this.#lane.cancel();
    this.#verdict.replaceChildren();
    reveal(false);
  }

  offer(run: HonestRun): void {
    const onSubmit = (id: string, cheat: () => Cheat): void => {
      byId(id, HTMLFormElement).onsubmit = (event) => {
        event.preventDefault();
        void this.#attempt(run, cheat());
      };
    };

    const claims = run.outputs.map(([name, value], at) => {
      const lie = at === 0 ? offByOne(value) : value;
      return element("input", { name, value: lie, spellcheck: false, autocomplete: "off" });
    });
    const fields = claims.map((claim) => labelled(claim.name, "as claimed", claim));
    byId("claims", HTMLElement).replaceChildren(...fields);
    byId("claim-form", HTMLElement).hidden = claims.length === 0;
    onSubmit("claim-form", () => ({ claim: claims.map(({ name, value }) => [name, value]) }));

    const [bit, bits] = [byId("bit", HTMLInputElement), 8 * run.response.length];
    Object.assign(bit, { max: bits - 1, value: Math.floor(0.75 * bits) });
    byId("bit-range", HTMLElement).textContent = `0 to ${count(bits - 1)}`;
    onSubmit("flip-form", () => ({ flip: bit.valueAsNumber }));

    showBytes(run.response, run.response);
    reveal(true);
  }

  async #attempt({ source, hex, key, response }: HonestRun, cheat: Cheat): Promise<void> {
    const files = new Map<string, Bytes>([
      [RUN_FILES.key, key],
      [RUN_FILES.response, response],
    ]);
    this.#verdict.replaceChildren();
    try {
      const finished = await this.#lane.do("cheat", { source, cheat, hex }, { files });
      if (!finished) return;
      showBytes(await bytesOf(finished.written, RUN_FILES.response), response);
      this.#verdict.replaceChildren(verdictBox(finished.result));
    } catch (error) {
      showBytes(response, response);
      this.#verdict.replaceChildren(failureBox("Not sent", messageOf(error)));
    }
  }
}

function reveal(hasRun: boolean): void {
  byId("cheat-hint", HTMLElement).hidden = hasRun;
  byId("cheat-tools", HTMLElement).hidden = !hasRun;
}

/** The value with the lowest bit of its first number flipped, which keeps it in its type's range. */
function offByOne(value: string): string {
  return value.replace(/0x[\da-f]+|-?\d+/, (number) => {
    const lie = BigInt(number) ^ 1n;
    return number.startsWith("0x") ? `0x${lie.toString(16)}` : `${lie}`;
  });
}

function showBytes(sent: Bytes, honest: Bytes): void {
  const first = sent.findIndex((byte, at) => byte !== honest[at]);
  const start = Math.max(0, Math.min(first - SHOWN_BYTES / 2, sent.length - SHOWN_BYTES));
  const cells = Array.from(sent.subarray(start, start + SHOWN_BYTES), (byte, at) =>
    element(byte === honest[start + at] ? "span" : "mark", {}, byte.toString(16).padStart(2, "0")),
  );
  byId("response-bytes", HTMLElement).replaceChildren(...cells);
  const part = cells.length < sent.length ? `, in part from byte ${count(start)}` : "";
  byId("response-caption", HTMLElement).textContent =
    first < 0
      ? `The true response: ${counted(sent.length, "byte")}${part}.`
      : `The false response${part}. Its last bytes are a checksum, which a cheat can put right.`;
}
