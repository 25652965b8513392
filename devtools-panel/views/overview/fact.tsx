import type { ComponentChildren, VNode } from 'preact';
import type { Place } from '../../model/navigation.ts';
import { Link } from '../../ui/tokens.tsx';

interface FactProps {
  title: string;
  /** Where its detail is. */
  to?: Partial<Place>;
  children: ComponentChildren;
}

/** One part of the overview. */
export function Fact({ title, to, children }: FactProps): VNode {
  return (
    <section class="fact" aria-label={title}>
      <h3>{to ? <Link to={to}>{title}</Link> : title}</h3>
      <div>{children}</div>
    </section>
  );
}
