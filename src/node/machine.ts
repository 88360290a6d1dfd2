// What this machine and this process have to spare.
import { availableParallelism, totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import type { Limits } from "../support/budget";
import { DEFAULT_LIMITS } from "../support/budget";

/** The megabytes of V8's heap that hold only new objects. */
const RESERVED_HEAP = 48;
/** More could only cost time, whatever is asked for. */
const THREADS_PER_CORE = 4;
const MEGABYTES_PER_THREAD = 1024;

/** The megabytes that the machine, or the container, lets this process have. */
function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
}

/**
 * The default limits, lowered to half of the machine's memory and of Node's heap. Forests and trees live on that heap,
 * whose exhaustion would end the process.
 */
export function machineLimits(): Limits {
  const heap = Math.max(1, Math.floor((getHeapStatistics().heap_size_limit / 2 ** 20 - RESERVED_HEAP) / 2));
  return { ...DEFAULT_LIMITS, maxMemory: Math.min(DEFAULT_LIMITS.maxMemory, Math.floor(availableMemory() / 2), heap) };
}

export function threadCount(jobs: number | undefined): number {
  const automatic = Math.min(availableParallelism(), Math.floor(availableMemory() / MEGABYTES_PER_THREAD));
  return Math.min(jobs ?? automatic, THREADS_PER_CORE * availableParallelism());
}
