// Meshes of the sphere that need no land mask.

/** An octahedron with each face cut into 4^level triangles: 4^(level + 1) + 2 nodes, of which node 0 is at 0°N 0°E. */
export function octahedralMesh(level) {
  const points = [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [0, 0, 0].with(axis, sign)));
  let faces = [0, 1].flatMap((x) => [2, 3].flatMap((y) => [4, 5].map((z) => [x, y, z])));
  for (let done = 0; done < level; done++) {
    const middles = new Map();
    const middle = (i, j) => {
      const key = `${Math.min(i, j)} ${Math.max(i, j)}`;
      if (!middles.has(key)) {
        const sum = points[i].map((value, axis) => value + points[j][axis]);
        middles.set(key, points.push(sum.map((value) => value / Math.hypot(...sum))) - 1);
      }
      return middles.get(key);
    };
    faces = faces.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
      return [
        [a, ab, ca],
        [b, bc, ab],
        [c, ca, bc],
        [ab, bc, ca],
      ];
    });
  }
  return {
    lat: Float64Array.from(points, ([, , z]) => (Math.asin(z) * 180) / Math.PI),
    lon: Float64Array.from(points, ([x, y]) => (Math.atan2(y, x) * 180) / Math.PI),
    triangles: Int32Array.from(faces.flat()),
  };
}
