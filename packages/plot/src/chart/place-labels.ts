/** A rectangle in pixels, from its top left corner. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const GAP = 7;

/** Right, left, above, below, then the corners: the order in which places are preferred. */
const DIRECTIONS = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
];

function overlap(a: Box, b: Box): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(width, 0) * Math.max(height, 0);
}

function placesAround({ x, y, width, height }: Box): Box[] {
  return DIRECTIONS.map(([right, down]) => {
    const gap = right !== 0 && down !== 0 ? GAP / 2 : GAP;
    return {
      x: x - width / 2 + right * (width / 2 + gap),
      y: y - height / 2 + down * (height / 2 + gap),
      width,
      height,
    };
  });
}

/**
 * Moves each label, given at its point, to the side of it where it covers least of the obstacles
 * and the other labels and stays inside `area`. A few rounds let early labels give way to later ones.
 */
export function placeLabels(labels: readonly Box[], obstacles: readonly Box[], area: Box): Box[] {
  const placed = labels.map((label) => placesAround(label)[0]);
  for (let round = 0; round < 3; round++) {
    labels.forEach((label, i) => {
      const others = [...obstacles, ...placed.filter((_, j) => j !== i)];
      const cost = (box: Box): number => {
        const outside = box.width * box.height - overlap(box, area);
        return Math.round(others.reduce((sum, other) => sum + overlap(box, other), outside));
      };
      placed[i] = placesAround(label).reduce((best, box) => (cost(box) < cost(best) ? box : best));
    });
  }
  return placed;
}
