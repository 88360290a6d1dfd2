// Answers the latest request, part by part. Between parts it looks for a newer one.
import { LimitError } from "../src/index";
import { ANSWERERS } from "./answers";
import type { Part, Reply, Request } from "./protocol";
import { differ } from "./reading";

const PARTS = Object.keys(ANSWERERS) as Part[];

/** For each part, the request that the page has it for. */
const sent = new Map<Part, Request>();
let timer: ReturnType<typeof setTimeout> | undefined;

function send(reply: Reply): void {
  postMessage(reply);
}

function replyTo(request: Request, part: Part): Reply {
  try {
    return { kind: "part", part, value: ANSWERERS[part].answer(request) } as Reply;
  } catch (error) {
    const message = error instanceof LimitError ? "This is too much work for a browser." : (error as Error).message;
    return { kind: "refused", part, message };
  }
}

function answer(request: Request, [part, ...later]: readonly Part[]): void {
  if (!part) {
    send({ kind: "done" });
    return;
  }
  send(replyTo(request, part));
  sent.set(part, request);
  timer = setTimeout(answer, 0, request, later);
}

addEventListener("message", ({ data: request }: MessageEvent<Request>) => {
  const stale = PARTS.filter((part) => {
    const earlier = sent.get(part);
    return !earlier || differ(ANSWERERS[part].fields, request, earlier);
  });
  for (const part of stale) sent.delete(part);
  send({ kind: "started", stale });
  clearTimeout(timer);
  timer = setTimeout(answer, 0, request, stale);
});
