/** Pictures for saving and for the report, with the labels and the legend drawn in. */
import * as format from '../format.ts';
import { colorStops } from './color-map.ts';
import { LINEAR_NOTE } from './fields.ts';
import type { Legend } from './fields.ts';
import { placeLabels } from './labels.ts';
import type { PlacedLabel } from './labels.ts';
import type { Label } from './layer.ts';
import { Stage } from './stage.ts';
import type { Frame } from './stage.ts';

export interface Picture extends Omit<Frame, 'pixelRatio'> {
  labels?: Label[];
  legend?: Legend;
  caption?: string;
}

const PIXEL_RATIO = 2;
const INK = '#1b2029';

function drawLegend(
  pen: CanvasRenderingContext2D,
  { title, unit, ticks, open, linear }: Legend,
  right: number,
): void {
  const [top, height] = [44, 180];
  const gradient = pen.createLinearGradient(0, top + height, 0, top);
  colorStops.forEach((color, i) => gradient.addColorStop(i / (colorStops.length - 1), color));
  pen.fillStyle = gradient;
  pen.fillRect(right - 14, top, 14, height);
  pen.fillStyle = INK;
  pen.textAlign = 'right';
  pen.fillText(unit ? `${title}, ${unit}` : title, right, 22);
  if (linear) pen.fillText(LINEAR_NOTE, right, top + height + 24);
  ticks.forEach((tick, i) =>
    pen.fillText(
      `${open && !i ? '≥ ' : ''}${format.number(tick, 3)}`,
      right - 20,
      top + (height * i) / (ticks.length - 1),
    ),
  );
}

function drawLabel(pen: CanvasRenderingContext2D, { text, color, x, y }: PlacedLabel): void {
  const width = pen.measureText(text).width + 14;
  pen.fillStyle = color;
  pen.beginPath();
  pen.roundRect(x - width / 2, y - 10, width, 20, 5);
  pen.fill();
  pen.fillStyle = '#fff';
  pen.textAlign = 'center';
  pen.fillText(text, x, y + 1);
}

/** Draws the pictures side by side on white. */
export async function drawPictures(pictures: Picture[]): Promise<HTMLCanvasElement> {
  const sheet = document.createElement('canvas');
  sheet.width = PIXEL_RATIO * pictures.reduce((sum, { size }) => sum + size.width, 0);
  sheet.height = PIXEL_RATIO * pictures[0].size.height;
  const pen = sheet.getContext('2d') as CanvasRenderingContext2D;
  pen.fillStyle = '#fff';
  pen.fillRect(0, 0, sheet.width, sheet.height);
  pen.scale(PIXEL_RATIO, PIXEL_RATIO);
  pen.font = `500 12px ${getComputedStyle(document.body).fontFamily}`;
  pen.textBaseline = 'middle';
  const canvas = document.createElement('canvas');
  const stage = new Stage(canvas);
  try {
    for (const picture of pictures) {
      const { view, size, labels = [], legend, caption = '' } = picture;
      await stage.drawWhenReady({ ...picture, pixelRatio: PIXEL_RATIO }, () =>
        pen.drawImage(canvas, 0, 0, size.width, size.height),
      );
      for (const label of placeLabels(labels, view, size)) drawLabel(pen, label);
      if (legend) drawLegend(pen, legend, size.width - 16);
      pen.fillStyle = INK;
      pen.textAlign = 'left';
      pen.fillText(caption, 16, size.height - 18);
      pen.translate(size.width, 0);
    }
  } finally {
    stage.dispose();
  }
  return sheet;
}
