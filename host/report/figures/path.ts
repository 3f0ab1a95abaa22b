/** Writes a short SVG path: relative steps in tenths of a pixel, without those shorter than `least` pixels. */
export class PathWriter {
  private readonly parts: string[] = [];
  private readonly least: number;
  private x = 0;
  private y = 0;

  constructor(least = 0.1) {
    this.least = 10 * least;
  }

  moveTo(x: number, y: number): void {
    [this.x, this.y] = [Math.round(10 * x), Math.round(10 * y)];
    this.parts.push(`M${this.x / 10} ${this.y / 10}`);
  }

  lineTo(x: number, y: number): void {
    const [dx, dy] = [Math.round(10 * x) - this.x, Math.round(10 * y) - this.y];
    if (Math.abs(dx) + Math.abs(dy) < this.least) return;
    this.parts.push(`l${dx / 10} ${dy / 10}`);
    this.x += dx;
    this.y += dy;
  }

  closePath(): void {
    this.parts.push("z");
  }

  /** Adds a line through `points`. */
  through(points: [number, number][]): this {
    points.forEach(([x, y], i) => {
      if (i === 0) this.moveTo(x, y);
      else this.lineTo(x, y);
    });
    return this;
  }

  toString(): string {
    return this.parts.join("").replace(/\b0\./g, ".").replaceAll(" -", "-");
  }
}
