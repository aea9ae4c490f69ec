/** The Content-Security-Policy admits only the generated style sheets that carry this. */
export const styleNonce = document.getElementById('style-nonce')?.nonce ?? '';

// The scroll lock behind dialogs looks for it under this name.
Object.assign(globalThis, { __webpack_nonce__: styleNonce });
