import { statSync } from "node:fs";
import { isatty } from "node:tty";
import type { SingleBar } from "cli-progress";
import { isStandardInput } from "../support/lines";

/** A short run shows no bar. */
const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;

/** A progress bar on standard error, if that is a terminal. It steps aside for whatever else is printed there. */
export class ProgressBar {
  private bar?: SingleBar;
  private isShown = false;
  private nextDraw = performance.now() + QUIET_MILLISECONDS;
  private sentences = 0;
  private characters = 0;

  /** `size` is the input's length, where it is known. */
  private constructor(private readonly size: number | undefined) {}

  static async start(size: number | undefined, isTyped: boolean): Promise<ProgressBar> {
    const progress = new ProgressBar(size);
    if (!isatty(2) || isTyped) return progress;
    const { SingleBar } = await import("cli-progress");
    const format = size ? "{bar} {percentage}%  {sentences} sentences" : "{sentences} sentences";
    progress.bar = new SingleBar({ format, clearOnComplete: true, linewrap: true, gracefulExit: false, barsize: 30 });
    return progress;
  }

  /** Begins again, for another pass over the same input. */
  reset(): void {
    this.hide();
    this.sentences = this.characters = 0;
  }

  hide(): void {
    if (this.isShown) this.bar?.stop();
    this.isShown = false;
  }

  /** Call it after a sentence's answer is printed. */
  advance(characters: number): void {
    this.sentences++;
    this.characters += characters;
    const now = performance.now();
    if (!this.bar || now < this.nextDraw) return;
    // Where answers go to the same terminal, the bar is hidden for each, and so is drawn after each.
    this.nextDraw = isatty(1) ? now : now + REDRAW_MILLISECONDS;
    const state = { sentences: this.sentences };
    if (this.isShown) this.bar.update(this.characters, state);
    else this.bar.start(this.size ?? 1, this.characters, state);
    this.bar.render();
    this.isShown = true;
  }
}

/** Undefined where the size says nothing of the text's length. */
export function sizeOf(path: string | undefined): number | undefined {
  if (isStandardInput(path) || path.endsWith(".gz")) return undefined;
  try {
    return statSync(path).size || undefined;
  } catch {
    return undefined;
  }
}
