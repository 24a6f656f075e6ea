//! A shape's solidity and orientation, straight from its binary mask.

use hullkit::{Collinear, Mask, Packing, Pixels, mask_hull};

const SIDE: usize = 512;

fn main() -> Result<(), hullkit::Error> {
    // A crescent: one disk less another.
    let within = |pixel: usize, [x, y]: [f64; 2]| {
        ((pixel % SIDE) as f64 - x).hypot((pixel / SIDE) as f64 - y) < 200.0
    };
    let pixels: Vec<u8> = (0..SIDE * SIDE)
        .map(|i| u8::from(within(i, [256.0, 256.0]) && !within(i, [330.0, 200.0])))
        .collect();

    let mask = Mask::new(&pixels, Packing::Bytes, [SIDE, SIDE], SIDE)?;
    let hull = mask_hull(&mask, Pixels::Corners, Collinear::Drop);
    let foreground = pixels.iter().filter(|&&pixel| pixel != 0).count();
    println!("{} vertices, solidity {:.3}", hull.len(), foreground as f64 / hull.area());
    if let Some(rectangle) = hull.min_area_rectangle() {
        let [length, breadth] = rectangle.size();
        println!(
            "fits {length:.1} × {breadth:.1} pixels at {:.1}°",
            rectangle.angle().to_degrees()
        );
    }
    Ok(())
}
