//! Distances between convex polygons, by brute force in `f64`.

/// The Hausdorff distance between two counter-clockwise convex rings, taken as filled.
pub fn hausdorff(a: &[[f64; 2]], b: &[[f64; 2]]) -> f64 {
    furthest_from_ring(a, b).max(furthest_from_ring(b, a))
}

/// The greatest distance from any of the points to a filled ring.
pub fn furthest_from_ring(points: &[[f64; 2]], ring: &[[f64; 2]]) -> f64 {
    points.iter().map(|&point| to_ring(point, ring)).fold(0.0, f64::max)
}

/// The distance from a point to a filled ring.
pub fn to_ring(p: [f64; 2], ring: &[[f64; 2]]) -> f64 {
    let (mut nearest, mut inside) = (f64::INFINITY, false);
    for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let (edge, to_p) = ([b[0] - a[0], b[1] - a[1]], [p[0] - a[0], p[1] - a[1]]);
        let length = edge[0].hypot(edge[1]);
        let unit = if length > 0.0 { edge.map(|v| v / length) } else { [0.0; 2] };
        let along = (to_p[0] * unit[0] + to_p[1] * unit[1]).clamp(0.0, length);
        nearest = nearest.min((to_p[0] - along * unit[0]).hypot(to_p[1] - along * unit[1]));
        // A ray to the right crosses the boundary once from inside.
        inside ^= (a[1] > p[1]) != (b[1] > p[1]) && to_p[0] < to_p[1] / edge[1] * edge[0];
    }
    if inside { 0.0 } else { nearest }
}
