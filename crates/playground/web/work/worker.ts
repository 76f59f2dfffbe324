import { messageOf } from "../format";
import { perform } from "./module";
import type { Finished, Order, Reply, Step } from "./protocol";

/** Progress is told no more often, since drawing it takes time from the work that is timed. */
const PROGRESS_MILLISECONDS = 200;

function reply(message: Reply): void {
  self.postMessage(message);
}

function stepTeller(): (step: Step) => void {
  let last = -Infinity;
  return (step) => {
    if (step.step === "building" && performance.now() - last < PROGRESS_MILLISECONDS) return;
    last = performance.now();
    reply({ step });
  };
}

async function draw(dot: string): Promise<Finished<string>> {
  const graphviz = await (await import("@viz-js/viz")).instance();
  return { result: graphviz.renderString(dot, { format: "svg" }), written: new Map() };
}

self.onmessage = async ({ data: order }: MessageEvent<Order>): Promise<void> => {
  try {
    const { job } = order;
    const work = job.job === "draw" ? draw(job.dot) : perform(order, stepTeller());
    reply({ finished: await work });
  } catch (error) {
    reply({ failed: messageOf(error) });
  }
};
