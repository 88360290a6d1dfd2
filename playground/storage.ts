// Keeps the work of each entry of the browser's history, so that neither reloading nor Back loses any.
//
// IndexedDB takes any size, but a write to it may be cut off by a reload. So each change is first put in localStorage, which
// writes at once and has little room. Where neither has it yet, leaving the page asks first.
import { storedSplit } from "./link";
import type { Work } from "./protocol";

const [NAME, STORE] = ["earley-fsa playground", "works"];
const MOST_KEPT = 100;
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

async function write(): Promise<void> {
  const works = await store("readwrite");
  const written = [...unwritten];
  for (const [id, { work }] of written) works.put(work, id);
  works.transaction.oncomplete = (): void => {
    for (const [id, entry] of written) {
      if (unwritten.get(id) !== entry) continue;
      unwritten.delete(id);
      locally((storage) => storage.removeItem(`${NAME} ${id}`));
    }
  };
  const ids = await resultOf(works.getAllKeys());
  for (const id of ids.slice(0, -MOST_KEPT)) if (!unwritten.has(id as number)) works.delete(id);
}

/** Later ids are greater. */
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
  // What fails to be written stays in `unwritten`.
  timer = setTimeout(() => write().catch(() => {}), DELAY_MILLISECONDS);
}

/** Without an id, the work that was last changed in any tab. */
export async function kept(
  id: number = Number(locally((storage) => storage.getItem(NAME))),
): Promise<Work | undefined> {
  const early: Work | undefined =
    unwritten.get(id)?.work ?? locally((storage) => JSON.parse(storage.getItem(`${NAME} ${id}`) ?? ""));
  const work =
    early ??
    (await store("readonly")
      .then((works) => resultOf<Work | undefined>(works.get(id)))
      .catch(() => undefined));
  return work && { ...work, split: storedSplit(work.split) };
}

addEventListener("beforeunload", (event) => {
  if ([...unwritten.values()].some(({ isSafe }) => !isSafe)) event.preventDefault();
});
