// Ties the work on the page to the browser's history, its address and its storage.
//
// A duplicated tab has the history of its original, and so the same ids. So a page writes only under an id that it has made itself,
// and the first edit of any other work makes a copy.
import { EXAMPLES } from "./examples";
import { fragmentOf, readFragment } from "./link";
import type { Work } from "./protocol";
import { keep, kept, latestId, newId } from "./storage";

/** Browsers allow only so many changes of address a second. */
const LINK_MILLISECONDS = 300;

export class Entries {
  private work?: Work;
  /** Undefined for an example or a link that has not been edited. */
  private id?: number;
  private readonly ownIds = new Set<number | undefined>();
  private linkTimer?: ReturnType<typeof setTimeout>;
  private visits = 0;

  /** `isEdit` says that more has changed than the view. */
  update(work: Work, isEdit: boolean): void {
    this.work = work;
    if (isEdit && !this.ownIds.has(this.id)) {
      this.id = newId();
      this.ownIds.add(this.id);
      this.updateLink();
    }
    if (this.ownIds.has(this.id)) keep(this.id as number, work);
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(() => this.updateLink(), LINK_MILLISECONDS);
  }

  updateLink(): void {
    clearTimeout(this.linkTimer);
    if (this.work) history.replaceState({ id: this.id }, "", fragmentOf(this.work) ?? "#");
  }

  /** Such that the browser's Back button brings the old work back. */
  push(work: Work, id?: number): void {
    this.updateLink();
    history.pushState(null, "", "#");
    this.enter(work, id);
  }

  /** The work of the entry that the browser has come to, unless it goes on meanwhile. A new one has its link's, or else the latest. */
  async visit(): Promise<Work | undefined> {
    clearTimeout(this.linkTimer);
    const visit = ++this.visits;
    const linked = readFragment(location.hash);
    const id: number | undefined = history.state?.id ?? (linked ? undefined : latestId());
    const stored = id === undefined ? undefined : await kept(id);
    if (visit !== this.visits) return undefined;
    // A view that was changed without an edit is only in the link.
    const view = linked &&
      !this.ownIds.has(id) && { rank: linked.rank, column: linked.column, category: linked.category };
    const work = stored ? { ...stored, ...view } : (linked ?? Object.values(EXAMPLES)[0]);
    this.enter(work, stored && id);
    return work;
  }

  private enter(work: Work, id: number | undefined): void {
    this.work = work;
    this.id = id;
    this.updateLink();
  }
}
