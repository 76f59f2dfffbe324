// What the page and the toolchain say to each other. src/playground/ has the other side.

export type Bytes = Uint8Array<ArrayBuffer>;
export type Files = Map<string, Bytes>;

export interface Source {
  /** Included files and data are looked for from its folder. */
  path: string;
  text: string;
}

/** Lines and columns count from 1, and columns in Unicode characters. */
export interface Place {
  file: string;
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

/** As `--message-format json` gives it. */
export interface Diagnostic extends Partial<Place> {
  severity: "error" | "warning";
  code: string;
  message: string;
  help: string[];
  related: Place[];
  suggestions: (Place & { message: string; replacement: string })[];
}

export interface Field {
  name: string;
  /** As it is declared, such as `u8`. */
  type: string | null;
  /** Empty for a scalar. */
  lengths: number[];
}

/** Each name with its value, as `--set` takes it. */
export type Values = [name: string, value: string][];

export interface Plan {
  /** The part of `--emit json` that the page reads. */
  costs: {
    bytes: number;
    segments: number;
    lines: { file: string; line: number; bytes: number }[];
  };
  listing: string;
  timeline: string;
}

export type Verdict = { milliseconds: number } & (
  | { accepted: { status: string; outputs: Values } }
  | { rejected: string }
);

/** What a run tells as it goes. */
export type Step =
  | { step: "building"; done: number; total: number }
  | {
      step: "built";
      plan_milliseconds: number;
      milliseconds: number;
      object_bytes: number;
      key_bytes: number;
    }
  | { step: "encoded"; milliseconds: number; request_bytes: number }
  | {
      step: "evaluated";
      milliseconds: number;
      response_bytes: number;
      segments: number;
      segments_opened: number;
      bytes_read: number;
      timeline: string;
      trap: string | null;
    };

export type Cheat = { claim: Values } | { flip: number };

/** For each job, what it takes and what it gives. */
export interface Jobs {
  mnemonics: [Record<never, never>, string[]];
  check: [
    { source: Source },
    { diagnostics: Diagnostic[]; program: { inputs: Field[]; dot: string } | null },
  ];
  plan: [{ source: Source }, { diagnostics: Diagnostic[]; plan: Plan | null }];
  read_inputs: [{ source: Source; file: string }, Values];
  run: [{ source: Source; inputs: Values; hex: boolean }, Verdict];
  cheat: [{ source: Source; cheat: Cheat; hex: boolean }, Verdict];
  /** The one job that is for Graphviz. */
  draw: [{ dot: string }, string];
}

/** The files that a run writes. A cheat reads the key and the response, and writes a response. */
export const RUN_FILES = {
  object: "program.vram",
  key: "program.key",
  request: "program.req",
  response: "program.res",
} as const;

export type Job = { [Name in keyof Jobs]: { job: Name } & Jobs[Name][0] }[keyof Jobs];

export interface Order {
  module: WebAssembly.Module;
  job: Job;
  files: Files;
}

export interface Finished<Result> {
  result: Result;
  written: Map<string, Blob>;
}

export type Reply = { step: Step } | { finished: Finished<unknown> } | { failed: string };
