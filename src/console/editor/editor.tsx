import { lazy, type ReactNode, Suspense } from 'react';
import { Loading } from '../components/states';
import type { EditorProps } from './code-mirror';

const CodeMirror = lazy(() => import('./code-mirror'));

/** The editor is a third of the console's code, so only the pages that show it load it. */
export function Editor(props: EditorProps): ReactNode {
  return (
    <div className="work-area">
      <Suspense fallback={<Loading />}>
        <CodeMirror {...props} />
      </Suspense>
    </div>
  );
}
