import './editor.css';
import { setDiagnostics } from '@codemirror/lint';
import { type Text, Transaction } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Diagnostic } from '../../api/responses';
import { flowExtensions } from './extensions';

export interface Position {
  line: number;
  column?: number;
}

export interface EditorProps {
  text: string;
  /** Without it the text can only be read. */
  onChange?: (text: string) => void;
  /** Undefined while those of this text are not known. */
  diagnostics?: Diagnostic[];
  /** Each new object moves the cursor. */
  cursor?: Position;
}

/** The server counts columns in code points. */
function offsetOf(doc: Text, { line, column = 1 }: Position): number {
  const { from, text } = doc.line(Math.min(line, doc.lines));
  return (
    from +
    Array.from(text)
      .slice(0, column - 1)
      .join('').length
  );
}

export default function CodeMirror({ text, onChange, diagnostics, cursor }: EditorProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const isEditable = onChange !== undefined;
  // Keys may come faster than React draws, so a text that was typed here must not be put back.
  const typed = useRef(new Set<string>());
  const report = useEffectEvent((changed: string) => {
    typed.current.add(changed);
    onChange?.(changed);
  });

  useEffect(() => {
    const listener = EditorView.updateListener.of(({ transactions, state }) => {
      const isOurs = transactions.some((transaction) => transaction.isUserEvent('load'));
      if (!isOurs && transactions.some(({ docChanged }) => docChanged)) report(state.doc.toString());
    });
    const created = new EditorView({
      parent: parent.current ?? undefined,
      extensions: [flowExtensions(isEditable), listener],
    });
    setView(created);
    return () => created.destroy();
  }, [isEditable]);

  useEffect(() => {
    if (!view) return;
    const { doc } = view.state;
    if (doc.toString() === text) {
      typed.current.clear();
      return;
    }
    if (typed.current.delete(text)) return;
    const annotations = Transaction.addToHistory.of(doc.length > 0);
    view.dispatch({ changes: { from: 0, to: doc.length, insert: text }, userEvent: 'load', annotations });
  }, [view, text]);

  useEffect(() => {
    if (!view || !diagnostics) return;
    const { doc } = view.state;
    const marks = diagnostics.map(({ severity, message, fix, ...position }) => {
      const from = offsetOf(doc, position);
      const word = /^[^\s:,}\]]*/.exec(doc.sliceString(from, doc.lineAt(from).to))?.[0] ?? '';
      return { from, to: from + word.length, severity, message: fix ? `${message} ${fix}` : message };
    });
    // The list of problems may just have covered the line that is being typed.
    view.dispatch(setDiagnostics(view.state, marks), { scrollIntoView: view.hasFocus });
  }, [view, diagnostics]);

  useEffect(() => {
    if (!view || !cursor) return;
    const anchor = offsetOf(view.state.doc, cursor);
    view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: 'nearest', yMargin: 120 }),
    });
    if (isEditable) view.focus();
  }, [view, cursor, isEditable]);

  return <div className="editor" ref={parent} />;
}
