//! An animal's home range: the minimum convex polygon of its fixes, with its excursions trimmed.

use hullkit::{Options, Point};

struct Fix {
    easting: f64,
    northing: f64,
}

impl Point for Fix {
    type Coord = f64;

    fn to_xy(&self) -> [f64; 2] {
        [self.easting, self.northing]
    }
}

fn main() -> Result<(), hullkit::Error> {
    // A made-up walk that drifts back to its den, with a long trip now and then.
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut away, mut fixes) = ([0.0; 2], Vec::new());
    for hour in 0..2000 {
        let stride = if hour % 500 == 499 { 4000.0 } else { 300.0 };
        away = away.map(|metres| 0.9 * metres + stride * (rng.f64() - 0.5));
        fixes.push(Fix { easting: 700_000.0 + away[0], northing: 3_160_000.0 + away[1] });
    }

    for percent in [50.0, 95.0, 100.0] {
        let range = Options::new().percent(percent).convex_hull(&fixes)?;
        println!(
            "{percent:>3} %: {:6.1} ha, {:4.0} m across",
            range.area() / 1e4,
            range.diameter()
        );
    }
    Ok(())
}
