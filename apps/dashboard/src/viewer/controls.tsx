import { ArrowDownToDot, ArrowUpFromDot, Pause, Play, Shuffle, RedoDot } from "lucide-react";
import { ChevronLeft, ChevronRight, OctagonAlert, type LucideIcon } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode, type SubmitEvent } from "react";
import { useHotkeys } from "../ui/use-hotkeys.ts";
import { stepInto, stepOut, stepOver, toEvent, toSwitch, type Move } from "./moves.ts";
import type { Playback } from "./playback.ts";

interface ControlsProps {
  playback: Playback;
  index: number;
  goTo: (index: number) => void;
  runTo: (line: number) => void;
}

interface MoveButton {
  name: string;
  icon: LucideIcon;
  move: Move;
  /** The keys that make this move backwards and forwards. */
  keys: [string, string];
  /** The tooltips of the buttons that move backwards and forwards. */
  labels: [string, string];
}

const MOVES: MoveButton[] = [
  {
    name: "Step",
    icon: ArrowDownToDot,
    move: stepInto,
    keys: ["ArrowLeft", "ArrowRight"],
    labels: ["Step back", "Step forwards"],
  },
  {
    name: "Step over",
    icon: RedoDot,
    move: stepOver,
    keys: ["N", "n"],
    labels: ["Step over, backwards", "Step over, forwards"],
  },
  {
    name: "Step out",
    icon: ArrowUpFromDot,
    move: stepOut,
    keys: ["U", "u"],
    labels: ["Step out, backwards", "Step out, forwards"],
  },
  {
    name: "Context switch",
    icon: Shuffle,
    move: toSwitch,
    keys: ["S", "s"],
    labels: ["Previous context switch", "Next context switch"],
  },
];

const KEY_NAMES: Partial<Record<string, string>> = { ArrowLeft: "←", ArrowRight: "→" };

/** During playback, each event is shown for this long. */
const EVENT_MS = 200;

export function Controls({ playback, index, goTo, runTo }: ControlsProps): ReactNode {
  const { entries } = playback.recording;
  const [isPlaying, setIsPlaying] = useState(false);

  /** Pauses playback, and goes to the entry `target` unless that is null. */
  function jump(target: number | null): void {
    setIsPlaying(false);
    if (target !== null) goTo(target);
  }
  function togglePlaying(): void {
    if (!isPlaying && toEvent(entries, index, 1) === null) goTo(0);
    setIsPlaying(!isPlaying);
  }
  const playNextEvent = useEffectEvent(() => {
    const next = toEvent(entries, index, 1);
    if (next === null || next === playback.faultIndex) jump(next);
    else goTo(next);
  });
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setInterval(() => playNextEvent(), EVENT_MS);
    return () => clearInterval(timer);
  }, [isPlaying]);

  const toFault = playback.faultIndex < 0 ? undefined : (): void => jump(playback.faultIndex);
  useHotkeys({
    ...Object.fromEntries(
      MOVES.flatMap(({ move, keys: [backKey, forwardKey] }) => [
        [backKey, () => jump(move(entries, index, -1))],
        [forwardKey, () => jump(move(entries, index, 1))],
      ]),
    ),
    d: toFault,
    p: togglePlaying,
  });

  function onRunTo(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    setIsPlaying(false);
    runTo(Number(new FormData(event.currentTarget).get("line")));
  }

  return (
    <div className="viewer-controls">
      {MOVES.map(({ name, icon: Icon, move, keys, labels }) => (
        <span key={name} className="viewer-move" role="group" aria-label={name}>
          {([-1, 1] as const).map((direction, side) => {
            const target = move(entries, index, direction);
            const label = labels[side] as string;
            const key = keys[side] as string;
            return (
              <button
                key={direction}
                type="button"
                className="button compact"
                aria-label={label}
                aria-keyshortcuts={key}
                aria-disabled={target === null}
                title={`${label} (${KEY_NAMES[key] ?? key})`}
                onClick={() => jump(target)}
              >
                {direction < 0 ? (
                  <ChevronLeft />
                ) : (
                  <>
                    <Icon className="wide-only" /> {name} <ChevronRight />
                  </>
                )}
              </button>
            );
          })}
        </span>
      ))}
      <button
        type="button"
        className="button compact"
        aria-keyshortcuts="p"
        title="Play the events (p)"
        onClick={togglePlaying}
      >
        {isPlaying ? <Pause /> : <Play />} {isPlaying ? "Pause" : "Play"}
      </button>
      {toFault && (
        <button
          type="button"
          className="button compact"
          aria-keyshortcuts="d"
          title="Go to the point where the rule was broken (d)"
          onClick={toFault}
        >
          <OctagonAlert className="toned" data-tone="bad" /> Broken rule
        </button>
      )}
      <form onSubmit={onRunTo}>
        <input
          name="line"
          type="number"
          min={1}
          required
          aria-label="Run to line"
          placeholder="Run to line"
        />
      </form>
      <input
        type="range"
        aria-label="Position in the recording"
        min={0}
        max={entries.length - 1}
        value={index}
        onChange={({ target }) => jump(target.valueAsNumber)}
      />
    </div>
  );
}
