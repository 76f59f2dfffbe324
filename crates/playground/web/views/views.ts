// The timeline, the listing and the control flow: the assembler's own reports.

import { byId, element, muted } from "../dom";
import { messageOf } from "../format";
import flowStyle from "../styles/flow.css?inline";
import timelineStyle from "../styles/timeline.css?inline";
import { Lane, type Toolchain } from "../work/lane";
import type { Plan } from "../work/protocol";
import { connectTabs } from "./tabs";

export class Views {
  readonly #lane: Lane;
  readonly #timeline = byId("timeline", HTMLElement);
  readonly #listing = byId("listing", HTMLElement);
  readonly #flow = byId("flow", HTMLElement);
  #plan: Plan | undefined;
  #path: string | undefined;
  /** Graphviz is large, so a graph waits here until its tab is opened. */
  #undrawn: string | undefined;

  constructor(toolchain: Toolchain) {
    this.#lane = new Lane(toolchain);
    connectTabs(byId("views", HTMLElement), () => void this.#drawFlow());
  }

  /** Takes a plan, or the reason why there is none. */
  showPlan(plan: Plan | string): void {
    if (typeof plan === "string") {
      this.#plan = undefined;
      this.#listing.replaceChildren(muted(plan));
      this.#timeline.replaceChildren(muted(plan));
    } else {
      this.#plan = plan;
      this.#listing.replaceChildren(element("pre", {}, plan.listing));
    }
    this.#drawTimeline();
  }

  showPath(timeline: string | undefined): void {
    if (timeline === this.#path) return;
    this.#path = timeline;
    this.#drawTimeline();
  }

  showFlow(dot: string | undefined): void {
    this.#lane.cancel();
    this.#undrawn = dot;
    this.#flow.replaceChildren(muted(dot ? "Drawing…" : "The program has errors."));
    void this.#drawFlow();
  }

  #drawTimeline(): void {
    const svg = this.#path ?? this.#plan?.timeline;
    if (svg) this.#timeline.replaceChildren(picture(svg, timelineStyle));
  }

  async #drawFlow(): Promise<void> {
    const dot = this.#undrawn;
    if (!dot || this.#flow.hidden) return;
    this.#undrawn = undefined;
    try {
      const drawn = await this.#lane.do("draw", { dot });
      if (drawn) this.#flow.replaceChildren(picture(drawn.result, flowStyle));
    } catch (error) {
      this.#flow.replaceChildren(muted(`The graph could not be drawn: ${messageOf(error)}`));
    }
  }
}

/** A shadow root keeps the picture's style sheet and the page's apart. */
function picture(svg: string, style: string): HTMLElement {
  const { documentElement } = new DOMParser().parseFromString(svg, "image/svg+xml");
  const host = element("div", { className: "picture" });
  host.attachShadow({ mode: "open" }).append(documentElement, element("style", {}, style));
  return host;
}
