// The page's side of the worker. A worker that is stuck in an old request is replaced.
import type { Reply, Request } from "./protocol";

/** The worker's bundle, which the build writes in, so that the page is one file and opens without a server. */
declare const WORKER_SOURCE: string;

/** A new worker has to read the grammar again, so a busy one gets this long to come up for air. */
const PATIENCE_MILLISECONDS = 300;

export class Client {
  private readonly script = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  private worker = this.start();
  private latest?: Request;
  /** The requests that were sent and not yet taken up. */
  private waiting = 0;
  private isBusy = false;
  private watchdog?: ReturnType<typeof setTimeout>;

  constructor(private readonly onReply: (reply: Reply) => void) {}

  ask(request: Request): void {
    this.latest = request;
    this.waiting++;
    this.worker.postMessage(request);
    if (this.isBusy) this.watchdog ??= setTimeout(() => this.replaceWorker(), PATIENCE_MILLISECONDS);
  }

  /** For when the page has dropped the answers: none comes late, and the next request gets them all anew. */
  forget(): void {
    this.latest = undefined;
    clearTimeout(this.watchdog);
    this.replaceWorker();
  }

  private start(): Worker {
    const worker = new Worker(this.script);
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>): void => {
      if (reply.kind === "started") {
        this.waiting--;
        clearTimeout(this.watchdog);
        this.watchdog = undefined;
      }
      // The end of an older request is not the end of the work.
      if (reply.kind === "done" && this.waiting > 0) return;
      this.isBusy = reply.kind !== "done";
      if (this.isBusy && this.waiting > 0)
        this.watchdog ??= setTimeout(() => this.replaceWorker(), PATIENCE_MILLISECONDS);
      this.onReply(reply);
    };
    return worker;
  }

  private replaceWorker(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = this.start();
    [this.waiting, this.isBusy, this.watchdog] = [0, false, undefined];
    if (this.latest) this.ask(this.latest);
  }
}
