// Saves figures from a page.

const GAP = 14;
/** A PNG has this many pixels for each unit of the SVG: about 300 dots an inch. */
const RESOLUTION = 3;
/** Browsers refuse larger canvases. */
const MOST_PIXELS = 16_000_000;

/** One SVG document of `panels`, in the rows in which the page shows them. */
function compose(panels: SVGSVGElement[]): { text: string; width: number; height: number } {
  let [x, y, width, height] = [GAP, GAP, 0, 0];
  const parts = panels.map((panel, i) => {
    const startsRow = i > 0 && panel.getBoundingClientRect().top > panels[i - 1].getBoundingClientRect().top + 1;
    if (startsRow) [x, y] = [GAP, height];
    const part = `<g transform="translate(${x} ${y})">${new XMLSerializer().serializeToString(panel)}</g>`;
    x += panel.viewBox.baseVal.width + GAP;
    width = Math.max(width, x);
    height = Math.max(height, y + panel.viewBox.baseVal.height + GAP);
    return part;
  });
  const size = `width="${width}" height="${height}"`;
  const text = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" ${size}><rect ${size} fill="#fff"/>${parts.join("")}</svg>`;
  return { text, width, height };
}

async function toPng(svg: Blob, width: number, height: number): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = document.createElement("canvas");
  const scale = Math.min(RESOLUTION, Math.sqrt(MOST_PIXELS / (width * height)));
  canvas.width = Math.floor(width * scale);
  canvas.height = Math.floor(height * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) => {
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error("The browser could not make a PNG"))));
  });
}

/** Downloads `panels` as one picture, called `name` and the format's extension. */
export async function saveFigure(panels: SVGSVGElement[], format: "svg" | "png", name: string): Promise<void> {
  const { text, width, height } = compose(panels);
  const svg = new Blob([text], { type: "image/svg+xml" });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(format === "svg" ? svg : await toPng(svg, width, height));
  link.download = `${name}.${format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
