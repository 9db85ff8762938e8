import { useEffect, useRef, type ReactNode } from "react";
import type { Folder } from "./folder.ts";

interface FileTabsProps {
  folder: Folder;
  openName: string;
  onOpen: (name: string) => void;
}

export function FileTabs({ folder, openName, onOpen }: FileTabsProps): ReactNode {
  const current = useRef<HTMLButtonElement>(null);
  useEffect(() => void current.current?.scrollIntoView({ block: "nearest" }), [openName]);
  return (
    <nav className="bench-tabs files" aria-label="Files">
      {folder.files.map(({ name }) => (
        <button
          key={name}
          ref={name === openName ? current : undefined}
          type="button"
          aria-current={name === openName || undefined}
          onClick={() => onOpen(name)}
        >
          {name}
        </button>
      ))}
    </nav>
  );
}
