import { useState } from 'react';

interface Draft {
  text: string;
  /** The version that the edit began from. */
  base: string | undefined;
}

/** Unsaved text lasts through navigation, a reload and a new sign-in, for as long as the tab is open. */
export function useDraft(name: string): [draft: Draft | undefined, keep: (draft: Draft | undefined) => void] {
  const key = `catchflow-draft:${name}`;
  const [draft, setDraft] = useState(() => {
    const kept = sessionStorage.getItem(key);
    return kept === null ? undefined : (JSON.parse(kept) as Draft);
  });
  const keep = (next: Draft | undefined): void => {
    setDraft(next);
    sessionStorage.removeItem(key);
    try {
      if (next) sessionStorage.setItem(key, JSON.stringify(next));
    } catch {
      // The storage is full. The text is still in the editor.
    }
  };
  return [draft, keep];
}
