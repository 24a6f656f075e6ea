//! Seeded point sets, shared by the tests and the benchmarks.

use std::f64::consts::TAU;

use fastrand::Rng;

use crate::Scalar;

macro_rules! shapes {
    ($($(#[doc = $doc:literal])* $variant:ident = $name:literal,)*) => {
        /// A distribution of points.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Shape {
            $($(#[doc = $doc])* $variant,)*
        }

        impl Shape {
            /// Every shape.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The shape's name in reports.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

shapes! {
    /// Uniform in [0, 1)².
    Square = "square",
    /// Standard Gaussian.
    Normal = "normal",
    /// Uniform in the unit disk.
    Disk = "disk",
    /// Uniform angle, radius √(1/(1 − u)² − 1) for uniform u.
    Kuzmin = "kuzmin",
    /// Uniform angle, radius 1.
    Circle = "circle",
    /// The disk, ascending in x.
    DiskByX = "disk-by-x",
    /// The disk, ascending in radius.
    DiskByRadius = "disk-by-radius",
    /// A filled ellipse, 1,000 times longer than wide, tilted by half a radian.
    ThinEllipse = "thin-ellipse",
    /// Twenty Gaussian clusters of deviation 0.001 in the unit square.
    Clusters = "clusters",
    /// The disk with one point at (1e300, 1e300).
    Outlier = "outlier",
    /// Uniform on a square integer grid with about ten points to a node.
    DenseGrid = "dense-grid",
    /// One point, repeated.
    AllEqual = "all-equal",
    /// On the x axis.
    AxisLine = "axis-line",
    /// On y = x.
    DiagonalLine = "diagonal-line",
    /// On y = 0.3x + 0.1, but for rounding.
    NearLine = "near-line",
    /// On y = x², for x in [-1, 1).
    Parabola = "parabola",
    /// Uniform angle, radius in [0.999, 1).
    ThinRing = "thin-ring",
    /// On the sides of the unit square.
    SquareOutline = "square-outline",
    /// The disk, shrunk a million times at every index that 2 or 5 divides, which is all that
    /// a sample with a round stride sees.
    Periodic = "periodic",
    /// A random walk with Gaussian steps, in order, scaled to about the unit disk.
    Walk = "walk",
    /// A smooth closed curve with a few waves, in order from a random start.
    Contour = "contour",
    /// The same with 0.5 % of noise in the radius.
    NoisyContour = "noisy-contour",
    /// The circle, evenly spaced and in order.
    OrderedCircle = "ordered-circle",
    /// Uniform angle, radius in [0.9999, 1).
    FineRing = "fine-ring",
    /// Uniform in a triangle.
    Triangle = "triangle",
    /// Uniform in a square, tilted by half a radian.
    TiltedSquare = "tilted-square",
    /// On the sides of a tilted pentagon, but for rounding.
    PentagonOutline = "pentagon-outline",
    /// A disk 30 m wide in UTM, with 3 % of its rows at (0, 0), as failed GPS fixes are stored.
    ZeroFixes = "zero-fixes",
    /// The same disk, with one row in a thousand at a raster's nodata value, -3.4e38.
    NoData = "nodata",
    /// Two disks of 0.002 degrees on two continents.
    TwoTowns = "two-towns",
    /// Seven places, each repeated many times.
    Stations = "stations",
    /// A track that stays at each of five sites in turn, within metres, and has 1 % of strays between them.
    Roosts = "roosts",
    /// Uniform angle within a quadrant, and a radius spread evenly over twelve powers of ten.
    Decades = "decades",
}

impl Shape {
    /// The four clouds of the headline benchmark.
    pub const CLOUDS: [Self; 4] = [Self::Square, Self::Normal, Self::Disk, Self::Kuzmin];

    /// Points at several scales, which no single grid can tell apart.
    pub const SEVERAL_SCALES: [Self; 6] = [
        Self::ZeroFixes,
        Self::NoData,
        Self::TwoTowns,
        Self::Stations,
        Self::Roosts,
        Self::Decades,
    ];

    /// `n` points. The same seed gives the same points.
    pub fn points(self, n: usize, seed: u64) -> Vec<[f64; 2]> {
        let rng = &mut Rng::with_seed(seed);
        let centres: Vec<[f64; 2]> = (0..20).map(|_| [rng.f64(), rng.f64()]).collect();
        let mut points: Vec<_> = (0..n).map(|i| self.draw(i, n, &centres, rng)).collect();
        let radius = |[x, y]: &[f64; 2]| x * x + y * y;
        match self {
            Self::DiskByX => points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0])),
            Self::DiskByRadius => points.sort_unstable_by(|a, b| radius(a).total_cmp(&radius(b))),
            Self::Walk => {
                let (mut here, step) = ([0.0; 2], 0.5 / (n as f64).sqrt());
                for point in &mut points {
                    here = [0, 1].map(|axis| here[axis] + step * point[axis]);
                    *point = here;
                }
            }
            Self::Outlier if n > 0 => points[rng.usize(..n)] = [1e300, 1e300],
            Self::NoData => {
                (0..n.div_ceil(1000)).for_each(|_| points[rng.usize(..n)] = [-3.4e38; 2])
            }
            _ => {}
        }
        points
    }

    /// [`Self::points`] in another type. For an integer type they are first stretched to fill
    /// half its range, except on the dense grid.
    pub fn points_as<T: Scalar>(self, n: usize, seed: u64) -> Vec<[T; 2]> {
        self.convert(&self.points(n, seed))
    }

    /// Converts this shape's points as [`Self::points_as`] does.
    pub fn convert<T: Scalar>(self, points: &[[f64; 2]]) -> Vec<[T; 2]> {
        let (mut middle, mut scale) = (0.0, 1.0);
        if !T::FLOAT && self != Self::DenseGrid {
            let reach = points.as_flattened().iter().fold(1.0_f64, |max, v| max.max(v.abs()));
            let (low, high) = (T::LOWEST.to_f64(), T::HIGHEST.to_f64());
            (middle, scale) = (((low + high) / 2.0).round(), (high - low) / 4.0 / reach);
        }
        points.iter().map(|point| point.map(|v| T::nearest(middle + v * scale))).collect()
    }

    fn draw(self, index: usize, n: usize, centres: &[[f64; 2]], rng: &mut Rng) -> [f64; 2] {
        let u = rng.f64();
        let gaussian = || (-2.0 * (1.0 - u).ln()).sqrt();
        match self {
            Self::Square => [u, rng.f64()],
            Self::Normal | Self::Walk => at_radius(gaussian(), rng),
            Self::Disk | Self::DiskByX | Self::DiskByRadius | Self::Outlier => {
                at_radius(u.sqrt(), rng)
            }
            Self::Kuzmin => at_radius(((1.0 - u).powi(-2) - 1.0).sqrt(), rng),
            Self::Circle => at_radius(1.0, rng),
            Self::ThinEllipse => {
                let ([along, across], (sin, cos)) = (at_radius(u.sqrt(), rng), 0.5_f64.sin_cos());
                [along * cos - across * 1e-3 * sin, along * sin + across * 1e-3 * cos]
            }
            Self::Clusters => {
                let ([cx, cy], [x, y]) =
                    (centres[rng.usize(..centres.len())], at_radius(1e-3 * gaussian(), rng));
                [cx + x, cy + y]
            }
            Self::DenseGrid => {
                let side = (n / 10).isqrt().max(2);
                [rng.usize(..side) as f64, rng.usize(..side) as f64]
            }
            Self::AllEqual => [0.25, 0.75],
            Self::AxisLine => [u, 0.0],
            Self::DiagonalLine => [u, u],
            Self::NearLine => [u, 0.3 * u + 0.1],
            Self::Parabola => [2.0 * u - 1.0, (2.0 * u - 1.0).powi(2)],
            Self::ThinRing => at_radius(0.999 + 0.001 * u, rng),
            Self::SquareOutline => [[u, 0.0], [u, 1.0], [0.0, u], [1.0, u]][rng.usize(..4)],
            Self::Contour | Self::NoisyContour | Self::OrderedCircle => {
                let angle = TAU * (index as f64 / n as f64 + centres[0][0]);
                let wave = |count: f64, at: usize| (count * angle + TAU * centres[at][0]).sin();
                let radius = match self {
                    Self::OrderedCircle => 1.0,
                    Self::Contour => 1.0 + 0.2 * wave(5.0, 1) + 0.1 * wave(13.0, 2),
                    _ => 1.0 + 0.2 * wave(5.0, 1) + 0.1 * wave(13.0, 2) + 0.01 * (u - 0.5),
                };
                [radius * angle.cos(), radius * angle.sin()]
            }
            Self::FineRing => at_radius(0.9999 + 0.0001 * u, rng),
            Self::Triangle => {
                let v = rng.f64();
                [u.max(v) - 0.7 * u.min(v), 0.2 * u.max(v) + 0.8 * u.min(v)]
            }
            Self::TiltedSquare => {
                let (v, (sin, cos)) = (rng.f64(), 0.5_f64.sin_cos());
                [u * cos - v * sin, u * sin + v * cos]
            }
            Self::PentagonOutline => {
                let side = rng.u8(..5);
                let [a, b] =
                    [side, side + 1].map(|at| (0.5 + TAU * f64::from(at % 5) / 5.0).sin_cos());
                [a.1 + u * (b.1 - a.1), a.0 + u * (b.0 - a.0)]
            }
            Self::ZeroFixes if rng.f64() < 0.03 => [0.0; 2],
            Self::ZeroFixes | Self::NoData => {
                around([512_300.0, 5_403_700.0], 15.0 * u.sqrt(), rng)
            }
            Self::TwoTowns => {
                around([[6.56, 52.99], [-71.54, -33.02]][rng.usize(..2)], 1e-3 * u.sqrt(), rng)
            }
            Self::Stations => centres[rng.usize(..7)],
            Self::Roosts => {
                let [here, next] = [0, 1].map(|ahead| centres[(10 * index / n + ahead) % 5]);
                let flown = if rng.f64() < 0.01 { rng.f64() } else { 0.0 };
                let place =
                    [0, 1].map(|axis| 40.0 * (here[axis] + flown * (next[axis] - here[axis])));
                around(place, 3e-5 * gaussian(), rng)
            }
            Self::Decades => at_radius(10_f64.powf(12.0 * u - 6.0), rng).map(f64::abs),
            Self::Periodic => {
                let decoy = index.is_multiple_of(2) || index.is_multiple_of(5);
                at_radius(u.sqrt() * if decoy { 1e-6 } else { 1.0 }, rng)
            }
        }
    }
}

fn at_radius(radius: f64, rng: &mut Rng) -> [f64; 2] {
    let (sin, cos) = (TAU * rng.f64()).sin_cos();
    [radius * cos, radius * sin]
}

fn around(centre: [f64; 2], radius: f64, rng: &mut Rng) -> [f64; 2] {
    let [x, y] = at_radius(radius, rng);
    [centre[0] + x, centre[1] + y]
}

/// Distinct random cells of a box, in random order, that fill this share of it.
pub fn dense_box([width, height]: [i32; 2], density: f64, seed: u64) -> Vec<[i32; 2]> {
    let (rng, cells) = (&mut Rng::with_seed(seed), (width * height) as usize);
    let (mut taken, mut points) = (vec![false; cells], Vec::new());
    while points.len() < (density * cells as f64).round() as usize {
        let cell = rng.usize(..cells);
        if !std::mem::replace(&mut taken[cell], true) {
            points.push([cell as i32 % width, cell as i32 / width]);
        }
    }
    points
}

/// A square byte mask of a ring, whose outer radius is this share of half the side.
pub fn ring_mask(side: usize, size: f64) -> Vec<u8> {
    let radius = |i: usize| {
        ((i % side) as f64 / side as f64 - 0.5).hypot((i / side) as f64 / side as f64 - 0.5) * 2.0
    };
    (0..side * side)
        .map(|i| if (size / 2.0..size).contains(&radius(i)) { 255 } else { 0 })
        .collect()
}

/// `n` points of a four-legged animal seen from the side, filling a grid of this size.
pub fn animal([width, height]: [i32; 2], n: usize, seed: u64) -> Vec<[i32; 2]> {
    // Ellipses in the unit square, as centre and radii: body, hump, neck, head, tail and legs.
    const PARTS: [[f64; 4]; 9] = [
        [0.48, 0.62, 0.33, 0.22],
        [0.62, 0.78, 0.14, 0.22],
        [0.80, 0.64, 0.10, 0.12],
        [0.91, 0.56, 0.09, 0.13],
        [0.09, 0.66, 0.09, 0.025],
        [0.23, 0.30, 0.025, 0.30],
        [0.31, 0.30, 0.025, 0.30],
        [0.62, 0.30, 0.025, 0.30],
        [0.70, 0.30, 0.025, 0.30],
    ];
    let mut rng = Rng::with_seed(seed);
    let within = |&[x, y]: &[f64; 2]| {
        PARTS.iter().any(|[cx, cy, rx, ry]| ((x - cx) / rx).powi(2) + ((y - cy) / ry).powi(2) < 1.0)
    };
    let points = std::iter::repeat_with(|| [rng.f64(), rng.f64()]).filter(within).take(n);
    points.map(|[x, y]| [(x * f64::from(width)) as i32, (y * f64::from(height)) as i32]).collect()
}
