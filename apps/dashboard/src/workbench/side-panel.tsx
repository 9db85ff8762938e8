import { useId, useLayoutEffect, useRef, type KeyboardEvent, type ReactNode } from "react";

const TABS = ["Assignment", "Run", "Tests", "Help"] as const;
export type TabName = (typeof TABS)[number];

/** How many tabs each arrow key moves by. */
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

interface SidePanelProps {
  tab: TabName;
  onChoose: (tab: TabName) => void;
  children: ReactNode;
}

export function SidePanel({ tab, onChoose, children }: SidePanelProps): ReactNode {
  const id = useId();
  const panel = useRef<HTMLDivElement>(null);
  // Each tab remembers its scroll position, so that a student can check a result and go on reading
  // at the same place.
  const scrollTops = useRef(new Map<TabName, number>());
  useLayoutEffect(() => void panel.current?.scrollTo(0, scrollTops.current.get(tab) ?? 0), [tab]);

  function moveByArrow({ key }: KeyboardEvent): void {
    const step = STEPS[key];
    const next = step && TABS.at((TABS.indexOf(tab) + step) % TABS.length);
    if (!next) return;
    onChoose(next);
    document.getElementById(id + next)?.focus();
  }

  return (
    <section className="side-pane" aria-label="Assignment, results and help">
      <div className="bench-tabs" role="tablist" onKeyDown={moveByArrow}>
        {TABS.map((name) => (
          <button
            key={name}
            id={id + name}
            type="button"
            role="tab"
            aria-selected={name === tab}
            tabIndex={name === tab ? 0 : -1}
            onClick={() => onChoose(name)}
          >
            {name}
          </button>
        ))}
      </div>
      <div
        ref={panel}
        role="tabpanel"
        aria-labelledby={id + tab}
        tabIndex={0}
        onScroll={({ currentTarget }) => scrollTops.current.set(tab, currentTarget.scrollTop)}
      >
        {children}
      </div>
    </section>
  );
}
