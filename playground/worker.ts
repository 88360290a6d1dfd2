// Answers the latest request, part by part. Between parts it looks for a newer one.
import { LimitError } from "../src/index";
import { ANSWERERS } from "./answers";
import type { Focus, Part, Reply, Request } from "./protocol";
import { differ, focusOf } from "./reading";

const PARTS = Object.keys(ANSWERERS) as Part[];

/** For each part, the request that the page has it for. */
const sent = new Map<Part, Focus>();
let timer: ReturnType<typeof setTimeout> | undefined;

function send(reply: Reply): void {
  postMessage(reply);
}

function replyTo(request: Focus, part: Part): Reply {
  try {
    return { kind: "part", part, value: ANSWERERS[part].answer(request) } as Reply;
  } catch (error) {
    const own = (error as Error).message;
    const message =
      error instanceof LimitError && own.includes(error.option) ? "This is too much work for a browser." : own;
    return { kind: "refused", part, message };
  }
}

function answer(request: Focus, [part, ...later]: readonly Part[]): void {
  if (!part) {
    send({ kind: "done" });
    return;
  }
  send(replyTo(request, part));
  sent.set(part, request);
  timer = setTimeout(answer, 0, request, later);
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  const request = focusOf(data);
  const stale = PARTS.filter((part) => {
    const earlier = sent.get(part);
    return !earlier || differ(ANSWERERS[part].fields, request, earlier);
  });
  for (const part of stale) sent.delete(part);
  send({ kind: "started", stale });
  clearTimeout(timer);
  timer = setTimeout(answer, 0, request, stale);
});
