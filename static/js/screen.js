// This screen's width and height in its own pixels, scaled down if either is over `largest`.
export function screenPixels(largest) {
  const scale = Math.min(devicePixelRatio, largest / Math.max(screen.width, screen.height));
  return [screen.width, screen.height].map((side) => Math.round(scale * side));
}
