// Keeps all work that was edited, until its owner deletes it. Each entry of the browser's history names its own, so that neither
// reloading nor Back loses any.
//
// IndexedDB takes any size, but a write to it may be cut off by a reload. So each change is first put in localStorage, which
// writes at once and has little room. Where neither has it yet, leaving the page asks first.
import { storedSplit } from "./link";
import type { Work } from "./protocol";

const NAME = "earley-fsa playground";
const STORE = "works";
const MOST_AT_ONCE = 2 ** 20;
const DELAY_MILLISECONDS = 200;

/** By id: what is not yet in the database. */
const unwritten = new Map<number, { readonly work: Work; readonly isSafe: boolean }>();
let timer: ReturnType<typeof setTimeout> | undefined;

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = (): void => resolve(request.result);
    request.onerror = (): void => reject(request.error);
  });
}

async function store(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  const opening = indexedDB.open(NAME);
  opening.onupgradeneeded = (): void => void opening.result.createObjectStore(STORE);
  return (await resultOf(opening)).transaction(STORE, mode).objectStore(STORE);
}

/** A browser may forbid storage, or have no room. */
function locally<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function inDatabase<Result>(
  mode: IDBTransactionMode,
  use: (works: IDBObjectStore) => IDBRequest<Result>,
): Promise<Result | undefined> {
  return store(mode)
    .then((works) => resultOf(use(works)))
    .catch(() => undefined);
}

/** What fails to be written stays in `unwritten`. */
async function write(): Promise<void> {
  const works = await store("readwrite").catch(() => undefined);
  if (!works) return;
  const written = [...unwritten];
  for (const [id, { work }] of written) works.put(work, id);
  const isDone = await new Promise((resolve) => {
    works.transaction.oncomplete = (): void => resolve(true);
    works.transaction.onabort = (): void => resolve(false);
  });
  for (const [id, entry] of isDone ? written : []) {
    if (unwritten.get(id) !== entry) continue;
    unwritten.delete(id);
    locally((storage) => storage.removeItem(`${NAME} ${id}`));
  }
}

/** It tells the time at which the work was begun. */
export const newId = (): number => Date.now() + Math.random();

export function keep(id: number, work: Work): void {
  const isSafe = locally((storage) => {
    storage.setItem(NAME, String(id));
    storage.removeItem(`${NAME} ${id}`);
    if (work.bytes || work.grammar.length + work.sentence.length > MOST_AT_ONCE) return false;
    storage.setItem(`${NAME} ${id}`, JSON.stringify(work));
    return true;
  });
  unwritten.set(id, { work, isSafe: isSafe ?? false });
  clearTimeout(timer);
  timer = setTimeout(write, DELAY_MILLISECONDS);
}

/** Whether the browser really has all that it was given. */
export async function isKept(): Promise<boolean> {
  await write();
  return [...unwritten.values()].every(({ isSafe }) => isSafe);
}

/** That of the work that was last changed in any tab. */
export const latestId = (): number | undefined => Number(locally((storage) => storage.getItem(NAME))) || undefined;

export async function kept(id: number): Promise<Work | undefined> {
  const early: Work | undefined =
    unwritten.get(id)?.work ?? locally((storage) => JSON.parse(storage.getItem(`${NAME} ${id}`) ?? ""));
  const work = early ?? (await inDatabase<Work | undefined>("readonly", (works) => works.get(id)));
  return work && { ...work, split: storedSplit(work.split) };
}

/** The latest first. */
export async function keptIds(): Promise<number[]> {
  const names = locally(Object.keys)?.filter((name) => name.startsWith(`${NAME} `)) ?? [];
  const stored = (await inDatabase("readonly", (works) => works.getAllKeys())) ?? [];
  const ids = [...unwritten.keys(), ...names.map((name) => name.slice(NAME.length)), ...stored].map(Number);
  return [...new Set(ids)].sort((a, b) => b - a);
}

export async function forget(id: number): Promise<void> {
  unwritten.delete(id);
  locally((storage) => storage.removeItem(`${NAME} ${id}`));
  await inDatabase("readwrite", (works) => works.delete(id));
}

addEventListener("beforeunload", (event) => {
  if ([...unwritten.values()].some(({ isSafe }) => !isSafe)) event.preventDefault();
});
