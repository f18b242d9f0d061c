// The small map of the ground round a spot, from the map's own tiles. North is up.
import { fetchPatiently } from "../asking.js";

const ROAD = [["#fffdf9", 7], ["#8a4b22", 3.5]]; // its casing, and then its line

export async function drawInset(canvas, at, { reach, tiles, roads }, stillWanted) {
  const pictures = [];
  for (const { address } of tiles) {
    const answer = stillWanted() && (await fetchPatiently(address, stillWanted));
    if (!answer) return;
    pictures.push(await createImageBitmap(await answer.blob()));
  }
  if (!stillWanted()) return;
  const [context, perKm] = [canvas.getContext("2d"), canvas.width / (2 * reach)];
  const pixelOf = (position) => position.map((km, axis) => (km - at[axis] + reach) * perKm);
  context.reset();
  tiles.forEach(({ corner, side }, number) => context.drawImage(pictures[number], ...pixelOf(corner).map(Math.floor), Math.ceil(side * perKm), Math.ceil(side * perKm)));
  for (const [first, ...rest] of roads) {
    context.moveTo(...pixelOf(first));
    for (const point of rest) context.lineTo(...pixelOf(point));
  }
  for (const [strokeStyle, lineWidth] of ROAD) Object.assign(context, { strokeStyle, lineWidth, lineJoin: "round" }).stroke();
}
