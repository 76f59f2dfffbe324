// A link carries the source after its `#`, a part that a browser sends to no server.

import type { Source } from "./work/protocol";

/** Of a link's source. A small link could otherwise unpack to gigabytes. */
const LINKED_SOURCE_BYTES = 1 << 20;

export async function fragmentOf({ path, text }: Source): Promise<string> {
  const plain = new Blob([text]);
  if (plain.size > LINKED_SOURCE_BYTES) {
    throw new Error("the source is over 1 MiB, too long for a link; copy its text instead");
  }
  const packed = new Response(plain.stream().pipeThrough(new CompressionStream("deflate")));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const source = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ v: "1", path, source })}`;
}

/** Gives `undefined` if the fragment names no source. */
export async function sourceIn(fragment: string): Promise<Source | undefined> {
  const parts = new URLSearchParams(fragment.slice(1));
  const source = parts.get("source");
  if (source === null) return undefined;
  if (parts.get("v") !== "1") throw new Error("this link is for another version of the playground");
  try {
    return { path: parts.get("path") || "program.s", text: await unpack(source) };
  } catch {
    throw new Error("this link is cut short, damaged or over 1 MiB; ask for the source again");
  }
}

function unpack(source: string): Promise<string> {
  const packed = atob(source.replaceAll("-", "+").replaceAll("_", "/"));
  let bytes = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      bytes += chunk.length;
      if (bytes > LINKED_SOURCE_BYTES) throw new RangeError();
      controller.enqueue(chunk);
    },
  });
  const stream = new Blob([Uint8Array.from(packed, (byte) => byte.charCodeAt(0))]).stream();
  return new Response(
    stream.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit),
  ).text();
}
