// Adapts markers, such as arrowheads. svg-to-pdfkit supports neither `auto-start-reverse` nor a
// marker in the colour of its line, so each line gets a copy of its marker with both built in.
import { getOrInsert } from "../../base/collections.js";
import { isShape, type Shape } from "./shapes.js";

const TAKES_MARKERS = /^(path|line|polyline|polygon)$/;

/** Points each line to a copy of its marker, in place. Lines of the same colours share a copy. */
export function adaptMarkers(root: Shape): void {
  const markers = new Map<string, { marker: Shape; parent: Shape }>();
  const lines: Shape[] = [];
  const gather = (parent: Shape): void => {
    for (const shape of parent.children.filter(isShape)) {
      const address = `url(#${shape.attributes.id})`;
      if (shape.name === "marker" && !markers.has(address)) {
        markers.set(address, { marker: shape, parent });
      } else if (TAKES_MARKERS.test(shape.name)) lines.push(shape);
      gather(shape);
    }
  };
  gather(root);

  const copies = new Map<string, string>(); // The `url(#id)` of each copy.
  for (const line of lines) {
    for (const property of ["marker-start", "marker-mid", "marker-end"]) {
      const { marker, parent } = markers.get(line.style[property] ?? "") ?? {};
      if (!marker || !parent) continue;
      const isReversed =
        property === "marker-start" && marker.attributes.orient === "auto-start-reverse";
      const { fill = "#000", stroke = "none", color = "#000" } = line.style;
      const paints = {
        "context-fill": fill.replace("currentColor", color),
        "context-stroke": stroke.replace("currentColor", color),
      };
      const key = [marker.attributes.id, isReversed, fill, stroke, color].join();
      line.attributes[property] = getOrInsert(copies, key, () => {
        const copy = copyWithPaints(marker, paints);
        copy.attributes.id = `marker-copy-${copies.size}`;
        if (copy.attributes.orient === "auto-start-reverse") copy.attributes.orient = "auto";
        parent.children.push(isReversed ? reversed(copy) : copy);
        return `url(#${copy.attributes.id})`;
      });
    }
  }
  // Empty the original markers, since only their copies are drawn.
  for (const { marker } of markers.values()) marker.children = [];
}

/** Copies a shape deeply, and replaces values such as "context-fill" as `paints` says. */
function copyWithPaints(shape: Shape, paints: Partial<Record<string, string>>): Shape {
  const attributes = Object.entries(shape.attributes).map(
    ([name, value = ""]) => [name, paints[value] ?? value] as const,
  );
  const children = shape.children.map((child) =>
    isShape(child) ? copyWithPaints(child, paints) : child,
  );
  return { ...shape, attributes: Object.fromEntries(attributes), children };
}

/** Rotates a marker's content and view box by 180°, about the point that lies on the line. */
function reversed(marker: Shape): Shape {
  const { attributes } = marker;
  const { refX = "0", refY = "0", markerWidth = "3", markerHeight = "3", viewBox } = attributes;
  const [x = 0, y = 0, width = 0, height = 0] = (
    viewBox?.split(/[\s,]+/) ?? ["0", "0", markerWidth, markerHeight]
  ).map(parseFloat);
  const [pivotX, pivotY] = [parseFloat(refX), parseFloat(refY)];
  const transform = `rotate(180 ${pivotX} ${pivotY})`;
  const turned = { ...marker, name: "g", attributes: { transform } };
  const turnedBox = [2 * pivotX - x - width, 2 * pivotY - y - height, width, height].join(" ");
  return { ...marker, attributes: { ...attributes, viewBox: turnedBox }, children: [turned] };
}
