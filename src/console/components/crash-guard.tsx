import { Component, type ReactNode } from 'react';
import { Notice } from './states';

/** Keeps the navigation alive if a view fails, as it does when an upgrade has removed the files that it needs. */
export class CrashGuard extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <Notice tone="red" title="This page failed">
        {this.state.error.message} <a href={location.href}>Load it again</a>.
      </Notice>
    );
  }
}
