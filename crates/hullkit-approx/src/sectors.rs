//! The k sectors about the centre, their normals, and how a point finds its sector (section 2).

use core::f64::consts::TAU;

use hullkit_geom::internal::{invalid_argument, is_finite};
use hullkit_geom::{Coord, Error};

use crate::Table;

/// The most sectors. The error is then 0.01 % of the radius, and an exact hull has long been
/// faster.
pub const MAX_SECTORS: usize = 1 << 16;

/// Below this, no offset, product or corner of the polygon can overflow.
const MAX_MAGNITUDE: f64 = 1e306;

pub(crate) fn check_sectors(sectors: usize) -> Result<(), Error> {
    if (3..=MAX_SECTORS).contains(&sectors) {
        Ok(())
    } else {
        Err(invalid_argument("the number of sectors", "from 3 to 65536"))
    }
}

pub(crate) fn check_centre(centre: [f64; 2]) -> Result<[f64; 2], Error> {
    checked(centre, 0).map_err(|_| invalid_argument("centre", "within ±1e306"))
}

/// The point at `index` as `f64`, if it is in range.
#[inline(always)]
pub(crate) fn checked<T: Coord>(point: [T; 2], index: usize) -> Result<[f64; 2], Error> {
    let [x, y] = point.map(T::to_f64);
    if (x.abs() <= MAX_MAGNITUDE) & (y.abs() <= MAX_MAGNITUDE) {
        Ok([x, y])
    } else if is_finite(point) {
        Err(invalid_argument("the coordinates of an approximate hull", "within ±1e306"))
    } else {
        Err(Error::NonFinite { index })
    }
}

#[inline(always)]
pub(crate) fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// The unit vector at this share of a full circle from the x axis.
fn direction(share: f64) -> [f64; 2] {
    let (sin, cos) = libm::sincos(TAU * share);
    [cos, sin]
}

/// The paper's nᵢ, through the middle of each sector.
pub(crate) fn normals(sectors: usize) -> Table<[f64; 2]> {
    (0..sectors).map(|i| direction((i as f64 + 0.5) / sectors as f64)).collect()
}

/// A stand-in for `atan2` that rises from 0 to 4 around the circle, at between half and all of the
/// angle's rate. It is NaN at the origin.
#[inline(always)]
fn pseudo_angle([x, y]: [f64; 2]) -> f64 {
    2.0 - (1.0 + x / (x.abs() + y.abs())).copysign(y + 0.0)
}

/// Finds a sector in O(1). Its cells, 2/k of pseudo-angle each, are narrower than any sector, so a
/// cell meets two sectors at most.
#[derive(Clone, Debug)]
pub(crate) struct Finder {
    /// The sector in which each cell starts.
    cells: Table<u16>,
    /// The pseudo-angle at which each sector ends.
    ends: Table<f64>,
}

impl Finder {
    pub fn new(sectors: usize) -> Self {
        let mut ends: Table<f64> =
            (1..sectors).map(|i| pseudo_angle(direction(i as f64 / sectors as f64))).collect();
        ends.push(f64::INFINITY);
        let start = |cell: usize| (cell as f64 - 0.5) * 2.0 / sectors as f64;
        let cells = (0..=2 * sectors)
            .map(|cell| ends.partition_point(|&end| end <= start(cell)) as u16)
            .collect();
        Self { cells, ends }
    }

    /// A function from an offset to its sector.
    #[inline(always)]
    pub fn finder(&self) -> impl Fn([f64; 2]) -> usize {
        let (cells, ends, scale) = (&self.cells[..], &self.ends[..], self.ends.len() as f64 / 2.0);
        move |offset| {
            let angle = pseudo_angle(offset);
            // Adding 2^52 leaves the nearest integer in the low bits, and zero there for NaN.
            let cell = (angle * scale + (1_u64 << 52) as f64).to_bits() as u32;
            let sector = usize::from(cells.get(cell as usize).copied().unwrap_or(0));
            sector + usize::from(angle >= ends[sector])
        }
    }
}

#[test]
fn sectors_agree_with_atan2() {
    let rng = &mut hullkit_testkit::Rng::with_seed(1);
    for sectors in [3, 4, 5, 10, 12, 1024, MAX_SECTORS] {
        let table = Finder::new(sectors);
        let find = table.finder();
        for _ in 0..20_000 {
            let [x, y] = [rng.f64() - 0.5, rng.f64() - 0.5];
            assert_eq!(
                find([x, y]),
                (libm::fmod(libm::atan2(y, x) / TAU + 1.0, 1.0) * sectors as f64) as usize
            );
        }
        assert_eq!(
            [find([1.0, 0.0]), find([1.0, -0.0]), find([1.0, -1e-300]), find([0.0, 0.0])],
            [0, 0, sectors - 1, 0]
        );
    }
}
