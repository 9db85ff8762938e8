import { useLayoutEffect, useRef, useState, type ReactNode } from "react";
import { pictureOf, type Shape } from "#kinds/pictures";
import { showInvisible } from "../text/invisible.ts";
import type { Playback } from "./playback.ts";

function ShapeView({ shape }: { shape: Shape }): ReactNode {
  const { x, y, tone } = shape;
  if (shape.form === "line")
    return <line x1={x} y1={y} x2={shape.toX} y2={shape.toY} className={tone} />;
  if (shape.form === "text") {
    return (
      <text x={x} y={y} textAnchor={shape.anchor} className={tone}>
        {showInvisible(shape.text)}
      </text>
    );
  }
  const { width, height } = shape;
  // A box too thin for an outline is filled with the outline's colour.
  const className = Math.min(width, height) < 18 ? `${tone} solid` : tone;
  return (
    <rect
      x={x}
      y={y}
      width={width}
      height={height}
      rx={Math.min(4, width / 4)}
      className={className}
    />
  );
}

/**
 * Draws the assignment's diagram, such as the road with its cars, as it is at position `index` of
 * the recording. It fills the available width.
 */
export function PictureView({ playback, index }: { playback: Playback; index: number }): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (container.current) observer.observe(container.current);
    return () => observer.disconnect();
  }, []);

  const { recording, faultIndex } = playback;
  const moment = {
    recording,
    index,
    scene: playback.sceneAt(index),
    isAtViolation: index === faultIndex,
  };
  const picture = width > 0 ? pictureOf(moment, width) : null;
  return (
    <div ref={container} className="viewer-picture">
      {picture && (
        <svg role="img" aria-label={picture.description} width="100%" height={picture.height}>
          {picture.shapes.map((shape, key) => (
            <ShapeView key={key} shape={shape} />
          ))}
        </svg>
      )}
    </div>
  );
}
