// Loads the toolchain, and chooses the source: from the link, or from the menu of examples.

import { byId } from "./dom";
import { download, loadExamples, sourcesAmong } from "./examples";
import { messageOf, sentence } from "./format";
import { fragmentOf, sourceIn } from "./link";
import { Playground } from "./playground";
import toolchainAddress from "./toolchain.wasm?url";
import { Lane } from "./work/lane";
import type { Source } from "./work/protocol";

const FIRST_EXAMPLE = "examples/gcd.s";

const menu = byId("examples", HTMLSelectElement);
const notice = byId("notice", HTMLElement);

function complain(error: unknown): void {
  notice.textContent = sentence(messageOf(error));
}

/** The address bar follows the source, so a reload loses nothing. */
async function remember(source: Source): Promise<void> {
  history.replaceState(null, "", await fragmentOf(source));
}

async function share(source: Source): Promise<void> {
  await remember(source);
  try {
    await navigator.clipboard.writeText(location.href);
  } catch {
    throw new Error("the browser keeps its clipboard from this page; copy the address bar instead");
  }
  const button = byId("share", HTMLButtonElement);
  button.textContent = "Copied";
  setTimeout(() => button.replaceChildren("Copy link"), 1500);
}

async function start(): Promise<void> {
  const [module, files] = await Promise.all([
    download(toolchainAddress).then(WebAssembly.compile),
    loadExamples(),
  ]);
  const toolchain = { module, files };
  const mnemonics = (await new Lane(toolchain).do("mnemonics", {}))?.result ?? [];

  const examples = sourcesAmong(files);
  const own = new Option("Your own source", "");
  own.disabled = own.hidden = true;
  menu.append(own, ...examples.map(({ path }) => new Option(path.replace("examples/", ""), path)));

  const playground = new Playground(toolchain, mnemonics, (source) => {
    const isExample = examples.some(
      ({ path, text }) => path === source.path && text === source.text,
    );
    menu.value = isExample ? source.path : "";
    remember(source).catch(complain);
  });
  const openExample = (name: string): void => {
    const example = examples.find(({ path }) => path === name);
    if (example) playground.open(example);
  };
  const openLink = async (): Promise<boolean> => {
    notice.textContent = "";
    const linked = await sourceIn(location.hash).catch(complain);
    if (linked) playground.open(linked);
    return Boolean(linked);
  };

  menu.onchange = () => {
    notice.textContent = "";
    openExample(menu.value);
  };
  byId("share", HTMLButtonElement).onclick = () => share(playground.source).catch(complain);
  window.onhashchange = openLink;
  if (!(await openLink())) openExample(FIRST_EXAMPLE);
}

start().catch(complain);
