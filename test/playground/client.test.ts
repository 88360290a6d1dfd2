// The page's side of the worker, with a stand-in worker and clock, so that each order of events can be tried.
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Client } from "../../playground/client";

let workers;
let replies;
let client;

class StandInWorker {
  requests = [];
  isTerminated = false;
  constructor() {
    workers.push(this);
  }
  postMessage(request) {
    this.requests.push(request);
  }
  terminate() {
    this.isTerminated = true;
  }
  reply(...kinds) {
    for (const kind of kinds) this.onmessage?.({ data: { kind } });
  }
}

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("Worker", StandInWorker).stubGlobal("WORKER_SOURCE", "");
  [workers, replies] = [[], []];
  client = new Client(({ kind }) => replies.push(kind));
  client.ask("old");
  workers[0].reply("started");
  client.ask("new");
});

afterEach(() => vi.useRealTimers().unstubAllGlobals());

test("the page is not told that all is done while a newer request waits", () => {
  workers[0].reply("done");
  expect(replies).not.toContain("done");
  workers[0].reply("started", "done");
  expect(replies.at(-1)).toBe("done");
});

test("a worker that takes up the new request in time is kept", () => {
  workers[0].reply("part", "started");
  vi.runAllTimers();
  expect(workers).toMatchObject([{ isTerminated: false }]);
});

test("a stuck worker is replaced by one that gets only the latest request", () => {
  vi.runAllTimers();
  expect(workers).toMatchObject([{ isTerminated: true }, { isTerminated: false, requests: ["new"] }]);
  workers[0].reply("part");
  workers[1].reply("started", "done");
  expect(replies).toEqual(["started", "started", "done"]);
});
