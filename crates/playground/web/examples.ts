// The project's examples, which the bundler finds when the page is built.

import type { Bytes, Files, Source, Values } from "./work/protocol";

// The page loads all of them at once, so it leaves out those that import, or have megabytes of data.
const ADDRESSES = import.meta.glob<string>(
  [
    "../../../examples/**/*.{s,inc,json,csv,txt,bin,npy}",
    "!../../../examples/{circuits,keywords,match,webassembly}/**",
  ],
  { query: "?url", import: "default", eager: true },
);

export async function download(address: string): Promise<Bytes> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} could not be loaded (${response.status})`);
  return new Uint8Array(await response.arrayBuffer());
}

/** By their paths from the project's root, which is how their comments name them. */
export async function loadExamples(): Promise<Files> {
  const load = async ([path, address]: [string, string]): Promise<[string, Bytes]> => [
    path.replace("../../../", ""),
    await download(address),
  ];
  return new Map(await Promise.all(Object.entries(ADDRESSES).map(load)));
}

export function sourcesAmong(files: Files): Source[] {
  return [...files]
    .filter(([path]) => path.endsWith(".s"))
    .map(([path, bytes]) => ({ path, text: new TextDecoder().decode(bytes) }));
}

export interface Sample {
  values: Values;
  file: string | undefined;
  hex: boolean;
}

/** The inputs of the first `vramrun` command that a comment in the source shows. */
export function sampleIn(text: string): Sample {
  const command = /^;[ \t$]*vramrun .*/m.exec(text)?.[0] ?? "";
  const words = (command.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"),
  );
  const after = (flag: string): string[] => words.filter((_, at) => words[at - 1] === flag);
  const split = (assignment: string): Values[number] => {
    const [name = "", ...value] = assignment.split("=");
    return [name, value.join("=")];
  };
  return {
    values: after("--set").map(split),
    file: after("--input")[0],
    hex: words.includes("--hex"),
  };
}
