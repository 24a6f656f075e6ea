//! Collision shapes: an exact hull, one with at most eight sides, and a test of contact.

use hullkit::convex_hull;

fn main() -> Result<(), hullkit::Error> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut rock = || {
        let (sin, cos) = (std::f32::consts::TAU * rng.f32()).sin_cos();
        [3.0 * cos + rng.f32(), 2.0 * sin + rng.f32()]
    };
    let outline: Vec<[f32; 2]> = (0..500).map(|_| rock()).collect();

    let exact = convex_hull(&outline)?;
    let simple = exact.enclosing_polygon(8)?;
    println!("exact: {} sides, area {:.2}", exact.len(), exact.area());
    println!("simple: {} sides, area {:.2}", simple.len(), simple.area());
    if let Some(support) = exact.extreme([1.0, 1.0]) {
        println!("support point towards (1, 1): {:?}", exact.vertices()[support]);
    }

    for x in [6.0, 5.0, 4.0] {
        let ship = convex_hull(&[[x - 1.0, 0.5], [x + 1.0, 0.0], [x + 1.0, 1.0]])?;
        println!("ship at x = {x}: {}", if ship.intersects(&exact) { "hit" } else { "clear" });
        println!("  gap: {:.2}", ship.distance(&exact).unwrap_or(f64::NAN));
    }
    Ok(())
}
