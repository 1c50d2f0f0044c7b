import type { ReactiveControllerHost } from "lit";
import type { Net } from "../../engine/net/net.ts";
import { needsLayout, withLayout } from "../../views/net/layout.ts";

/** Shared, so that every cell that shows a net lays it out once, and alike. */
const layouts = new WeakMap<Net, Promise<Net>>();

/** Gives an element the drawable form of a net, and updates the element when that arrives. */
export class LaidOut {
  private source?: Net;
  private result?: Net;

  constructor(private readonly host: ReactiveControllerHost) {}

  of(net: Net | undefined): Net | undefined {
    if (net === this.source) return this.result;
    this.source = net;
    this.result = net && needsLayout(net) ? undefined : net;
    if (net && !this.result) void this.layOut(net);
    return this.result;
  }

  private async layOut(net: Net): Promise<void> {
    const layout = layouts.get(net) ?? withLayout(net);
    layouts.set(net, layout);
    const result = await layout;
    if (net !== this.source) return;
    this.result = result;
    this.host.requestUpdate();
  }
}
