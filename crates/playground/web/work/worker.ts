import { messageOf } from "../format";
import { perform } from "./module";
import type { Finished, Order, Reply } from "./protocol";

function reply(message: Reply): void {
  self.postMessage(message);
}

async function draw(dot: string): Promise<Finished<string>> {
  const graphviz = await (await import("@viz-js/viz")).instance();
  return { result: graphviz.renderString(dot, { format: "svg" }), written: new Map() };
}

self.onmessage = async ({ data: order }: MessageEvent<Order>): Promise<void> => {
  try {
    const { job } = order;
    const work = job.job === "draw" ? draw(job.dot) : perform(order, (step) => reply({ step }));
    reply({ finished: await work });
  } catch (error) {
    reply({ failed: messageOf(error) });
  }
};
