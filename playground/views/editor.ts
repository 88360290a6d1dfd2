// The two editors, with undo and with faults marked in place.
import { autocompletion, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { byId } from "../dom";
import { formatPercent } from "../numbers";
import type { Choice, Offer, Range } from "../protocol";

/** `isReplaced` says that all the text went at once, as when another is pasted over it. */
export type EditListener = (change: { isEdited: boolean; isReplaced: boolean }) => void;

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private offered?: Offer;
  /** Is called when the offer for the present text and cursor has come. */
  private onOffer?: () => void;

  /** The editor of sentences wraps its lines, and completes on Ctrl+Space. */
  constructor(id: string, label: string, listener: EditListener, isForSentences = false) {
    this.extensions = [
      history(),
      EditorState.tabSize.of(6),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      placeholder(`Type a ${label.toLowerCase()}`),
      lineNumbers(),
      EditorView.editorAttributes.compute(["doc"], ({ doc }) => ({
        class: isForSentences && doc.lines === 1 ? "one-line" : "",
      })),
      isForSentences
        ? [
            EditorView.lineWrapping,
            autocompletion({ activateOnTyping: false, icons: false, override: [() => this.completions()] }),
          ]
        : [],
      EditorView.contentAttributes.of({ id, "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, selectionSet, changes, startState }) => {
        let isReplaced = false;
        changes.iterChangedRanges((from, to) => {
          isReplaced ||= from === 0 && to > 0 && to === startState.doc.length;
        });
        if (docChanged || selectionSet) listener({ isEdited: docChanged, isReplaced });
      }),
    ];
    this.view = new EditorView({ parent: byId(`${id}-editor`) });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get cursor(): number {
    return this.view.state.selection.main.head;
  }

  /** Begins anew, with nothing to undo. */
  load(doc: string, hasCursorAtEnd = false): void {
    const state = EditorState.create({ doc, extensions: this.extensions });
    this.view.setState(hasCursorAtEnd ? state.update({ selection: { anchor: state.doc.length } }).state : state);
  }

  /** Undefined where nothing can be offered. */
  offer(offer: Offer | undefined): void {
    this.offered = offer;
    if (!offer || this.isCurrent(offer)) this.onOffer?.();
  }

  /** A choice that was made for another text is ignored. */
  choose({ from, to, text: insert = "" }: Choice, offer: Offer): void {
    if (offer.text !== this.text) return;
    this.view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      annotations: isolateHistory.of("full"),
    });
    this.view.focus();
  }

  select(range: Range): void {
    const { from, to } = this.within(range);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  /** From the column to the end of the line. */
  rangeOfLine(line: number, column = 1): Range {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    return { from: from + column - 1 < to ? from + column - 1 : from, to };
  }

  mark(faults: readonly Diagnostic[]): void {
    const diagnostics = faults.map((fault) => ({ ...fault, ...this.within(fault) }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  private isCurrent({ text, cursor }: Offer): boolean {
    return text === this.text && cursor === this.cursor;
  }

  private async completions(): Promise<CompletionResult | null> {
    if (this.offered && !this.isCurrent(this.offered)) {
      await new Promise<void>((resolve) => {
        this.onOffer = resolve;
      });
    }
    const offer = this.offered;
    if (!offer) return null;
    const options = offer.choices
      .filter(({ text }) => text !== undefined)
      .map((choice) => ({
        label: choice.name,
        detail: choice.probability === undefined ? undefined : formatPercent(choice.probability),
        apply: () => this.choose(choice, offer),
      }));
    return { from: offer.cursor, options, filter: false };
  }

  /** An answer may be about text that has since been shortened. */
  private within({ from, to }: Range): Range {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}
