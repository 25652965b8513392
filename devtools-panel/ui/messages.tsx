import type { ComponentChildren, VNode } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { messageOf } from '../model/work.ts';
import { Button } from './controls.tsx';
import { Icon } from './icon.tsx';

interface EmptyProps {
  title: string;
  /** What to do next. */
  children?: ComponentChildren;
  actions?: ComponentChildren;
}

export function Empty({ title, children, actions }: EmptyProps): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      {children && <p>{children}</p>}
      {actions && <div class="actions">{actions}</div>}
    </div>
  );
}

export function Notice({ tone, children }: { tone: 'info' | 'warning' | 'error'; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`}>
      <Icon name={tone} />
      <div>{children}</div>
    </div>
  );
}

/** Keeps a fault in one view, such as a damaged payload, from taking the others with it. */
export function Guard({ children }: { children: ComponentChildren }): ComponentChildren {
  const [error, retry] = useErrorBoundary();
  if (!error) return children;
  return (
    <Empty title="This view could not be shown" actions={<Button onClick={retry}>Try again</Button>}>
      {messageOf(error)}
    </Empty>
  );
}
