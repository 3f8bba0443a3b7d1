import { WIDTH } from '../../src/views/images/canvas.ts';

// After the product's own import, which turns system fonts off.
const { createCanvas, loadImage } = await import('@napi-rs/canvas');

/** Decodes a PNG. Boxes are in the units that pictures are drawn in. */
export async function look(png) {
  const image = await loadImage(await png);
  const context = createCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  const scale = image.width / WIDTH;
  const whole = { x: 0, y: 0, width: WIDTH, height: image.height / scale };
  const bytes = ({ x, y, width, height }) =>
    Buffer.from(context.getImageData(...[x, y, width, height].map((units) => Math.floor(units * scale))).data);

  /** How many pixels of a box are close to a colour. */
  function count(hex, box = whole) {
    const colour = Buffer.from(hex.slice(1), 'hex');
    const data = bytes(box);
    const near = (at, channel) => Math.abs(data[at + channel] - colour[channel]) < 40;
    let found = 0;
    for (let at = 0; at < data.length; at += 4) if (near(at, 0) && near(at, 1) && near(at, 2)) found++;
    return found;
  }
  return { bytes, count, height: whole.height };
}
