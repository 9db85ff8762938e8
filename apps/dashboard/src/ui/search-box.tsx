import { Search } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import "./search-box.css";
import { useHotkeys } from "./use-hotkeys.ts";

interface SearchBoxProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

/**
 * The input keeps its own text while it has the focus, because `value` comes from the page's URL
 * and lags behind the typing.
 */
export function SearchBox({ label, value, onChange }: SearchBoxProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  useHotkeys({ "/": () => input.current?.select() });
  useEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = value;
  }, [value]);

  return (
    <div className="search-box">
      <Search />
      <input
        ref={input}
        type="search"
        aria-label={label}
        placeholder={label}
        onChange={(event) => onChange(event.target.value)}
      />
      <kbd className="wide-only">/</kbd>
    </div>
  );
}
