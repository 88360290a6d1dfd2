// Counts of events under ever more general conditions, interpolated as by Witten and Bell (1991).
import { addTo, entryOf } from "../support/collections";

/** Conditions are listed from the most specific to the most general. */
export class BackOff<Event> {
  private readonly tallies = new Map<string, { total: number; readonly counts: Map<Event, number> }>();

  /** `caution` is the number of unseen events that each different seen one stands for. */
  constructor(private readonly caution: number) {}

  add(conditions: readonly string[], event: Event): void {
    for (const condition of conditions) {
      const tally = entryOf(this.tallies, condition, () => ({ total: 0, counts: new Map<Event, number>() }));
      tally.total++;
      addTo(tally.counts, event, 1);
    }
  }

  count(condition: string): number {
    return this.tallies.get(condition)?.total ?? 0;
  }

  /** What the conditions leave goes to the `prior`; without one, the last condition that was seen leaves nothing. */
  distribution(conditions: readonly string[], prior?: ReadonlyMap<Event, number>): Map<Event, number> {
    const tallies = conditions.flatMap((condition) => this.tallies.get(condition) ?? []);
    const probabilities = new Map<Event, number>();
    let left = 1;
    for (const [at, { total, counts }] of tallies.entries()) {
      const unseen = prior || at < tallies.length - 1 ? this.caution * counts.size : 0;
      for (const [event, count] of counts) addTo(probabilities, event, (left * count) / (total + unseen));
      left *= unseen / (total + unseen);
    }
    for (const [event, probability] of prior ?? []) addTo(probabilities, event, left * probability);
    return probabilities;
  }
}
