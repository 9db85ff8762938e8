import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

interface ToolButtonProps {
  icon: LucideIcon;
  label: string;
  disabled?: boolean;
  onClick: () => void;
}

/** A button that shows only its icon. */
export function ToolButton({ icon: Icon, label, disabled, onClick }: ToolButtonProps): ReactNode {
  return (
    <button
      type="button"
      className="button quiet"
      aria-label={label}
      title={label}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon />
    </button>
  );
}
