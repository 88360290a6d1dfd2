// What this machine and this process have to spare.
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import type { Limits } from "../support/budget";
import { DEFAULT_LIMITS } from "../support/budget";

/** More could only cost time, whatever is asked for. */
const THREADS_PER_CORE = 4;
const MEGABYTES_PER_THREAD = 1024;
/** V8 aborts the whole process if it cannot reserve addresses for a thread. */
const ADDRESSES_PER_THREAD = 4096;

/** The megabytes that the machine, or the container, lets this process have. */
function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
}

/** The megabytes of V8's heap for objects that last. V8 tells only its sum with the part for new objects. */
function oldHeap(): number {
  const whole = getHeapStatistics().heap_size_limit / 2 ** 20;
  const young = Number.parseInt(process.versions.node, 10) >= 23 ? 192 : 48;
  return Math.max(whole - young, whole / 8);
}

/** The megabytes of addresses that `ulimit -v` allows. */
function addressSpace(): number {
  const limits = existsSync("/proc/self/limits") ? readFileSync("/proc/self/limits", "latin1") : "";
  return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity) / 2 ** 20;
}

/**
 * The default limits, lowered to half of the machine's memory and of Node's heap. Forests and trees live on that heap,
 * whose exhaustion would end the process.
 */
export function machineLimits(): Limits {
  const heap = Math.max(1, Math.floor(oldHeap() / 2));
  return { ...DEFAULT_LIMITS, maxMemory: Math.min(DEFAULT_LIMITS.maxMemory, Math.floor(availableMemory() / 2), heap) };
}

export function threadCount(jobs: number | undefined): number {
  const automatic = Math.min(availableParallelism(), Math.floor(availableMemory() / MEGABYTES_PER_THREAD));
  return Math.min(
    jobs ?? automatic,
    THREADS_PER_CORE * availableParallelism(),
    Math.floor(addressSpace() / ADDRESSES_PER_THREAD),
  );
}
