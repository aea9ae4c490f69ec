import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, lintKeymap } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { styleNonce } from '../style-nonce';
import { completeFlow } from './completion';

const colours = HighlightStyle.define([
  { tag: [tags.propertyName, tags.labelName], class: 'token-key' },
  { tag: tags.string, class: 'token-string' },
  { tag: [tags.comment, tags.meta, tags.punctuation], class: 'token-comment' },
]);

const templateMatcher = new MatchDecorator({
  regexp: /\{\{.*?\}\}|\{%.*?%\}/g,
  decoration: Decoration.mark({ class: 'token-template' }),
});

const templates = ViewPlugin.define(
  (view) => ({
    marks: templateMatcher.createDeco(view),
    update(update: ViewUpdate) {
      this.marks = templateMatcher.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

const indentMatcher = new MatchDecorator({
  regexp: /^ *\S/g,
  decorate(add, from, to) {
    add(from, from, Decoration.line({ attributes: { style: `--hang: ${to - from + 3}ch` } }));
  },
});

/** The rest of a wrapped line is indented past its start, so that the YAML's shape stays readable. */
const hangingIndent = ViewPlugin.define(
  (view) => ({
    lines: indentMatcher.createDeco(view),
    update({ docChanged, viewportChanged }: ViewUpdate) {
      if (docChanged || viewportChanged) this.lines = indentMatcher.createDeco(view);
    },
  }),
  { decorations: ({ lines }) => lines },
);

/** Chromium would replace the selection with an inline style, which the Content-Security-Policy refuses. */
const typingOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== 'insertText' || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

const editing = [
  typingOverSelection,
  history(),
  lintGutter(),
  autocompletion({ override: [completeFlow], icons: false }),
  keymap.of([{ key: 'Tab', run: acceptCompletion }, indentWithTab, ...historyKeymap, ...lintKeymap]),
];

export function flowExtensions(isEditable: boolean): Extension {
  return [
    EditorView.cspNonce.of(styleNonce),
    EditorView.contentAttributes.of({ 'aria-label': 'Flow source', tabindex: '0' }),
    isEditable ? editing : EditorState.readOnly.of(true),
    EditorView.lineWrapping,
    hangingIndent,
    lineNumbers(),
    highlightActiveLine(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    bracketMatching(),
    yaml(),
    syntaxHighlighting(colours),
    templates,
    keymap.of([...defaultKeymap, ...searchKeymap]),
  ];
}
