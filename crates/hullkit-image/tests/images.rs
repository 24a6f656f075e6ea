//! Label images and contours against the oracle and brute force.

use hullkit_image::Collinear;
use hullkit_image::{Error, Mask, Packing, Pixels, Regions, convex_hull_image, convexity_defects};
use hullkit_testkit::{POLICIES, Rng, oracle};

const LABELS: [u64; 5] = [0, 1, 2, 1 << 40, u64::MAX];

/// Small images, from sparse to full and from noise to long runs, whose rows have three pixels of padding.
fn each_image(mut check: impl FnMut(&[u64], [usize; 2], &Regions)) {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..600 {
        let (size, density, change) =
            ([rng.usize(..40), rng.usize(..9)], rng.f64().powi(3), rng.f64());
        let mut label = 0;
        let image = Vec::from_iter((0..(size[0] + 3) * size[1]).map(|_| {
            if rng.f64() < change {
                label = if rng.f64() < density { LABELS[rng.usize(1..5)] } else { 0 };
            }
            label
        }));
        check(&image, size, &Regions::new(&image, size, size[0] + 3).unwrap());
    }
}

fn grid([width, height]: [usize; 2]) -> impl Iterator<Item = [i32; 2]> {
    (0..width * height).map(move |at| [(at % width) as i32, (at / width) as i32])
}

fn pixels_of(image: &[u64], size: [usize; 2], label: u64) -> Vec<[i32; 2]> {
    grid(size).filter(|&[x, y]| image[y as usize * (size[0] + 3) + x as usize] == label).collect()
}

#[test]
fn each_labels_hull_is_the_oracles() {
    each_image(|image, size, regions| {
        let present =
            LABELS[1..].iter().filter(|&&label| !pixels_of(image, size, label).is_empty());
        assert!(present.eq(regions.labels()));
        for (policy, (pixels, reach)) in POLICIES
            .into_iter()
            .flat_map(|policy| [(policy, (Pixels::Centres, 0)), (policy, (Pixels::Corners, 1))])
        {
            for (hull, &label) in regions.hulls(pixels, policy).iter().zip(regions.labels()) {
                let corners = |[x, y]: [i32; 2]| {
                    [[x, y], [x + reach, y], [x, y + reach], [x + reach, y + reach]]
                };
                let points =
                    Vec::from_iter(pixels_of(image, size, label).into_iter().flat_map(corners));
                let index =
                    |at: usize| (points[at][1] * (size[0] as i32 + reach) + points[at][0]) as usize;
                assert_eq!(hull, oracle::as_hull(&points, policy).map_indices(index));
            }
        }
    });
}

/// The hull of the midpoints of the pixels' sides, in half pixels.
fn outline(pixels: &[[i32; 2]]) -> Vec<[i32; 2]> {
    let around = |&[x, y]: &[i32; 2]| {
        [[-1, 0], [1, 0], [0, -1], [0, 1]].map(|[dx, dy]| [2 * x + dx, 2 * y + dy])
    };
    oracle::as_hull(&Vec::from_iter(pixels.iter().flat_map(around)), Collinear::Drop).into_parts().0
}

#[test]
fn the_properties_are_those_of_the_filled_hull() {
    each_image(|image, size, regions| {
        for region in regions.properties() {
            let pixels = pixels_of(image, size, region.label());
            let ring = outline(&pixels);
            let covers = |[x, y]: [i32; 2]| {
                let mut edges = ring.iter().zip(ring.iter().cycle().skip(1));
                edges.all(|(a, b)| (b[0] - a[0]) * (2 * y - a[1]) >= (b[1] - a[1]) * (2 * x - a[0]))
            };
            let flags =
                Vec::from_iter(image.iter().map(|&label| u8::from(label == region.label())));
            let mask = Mask::new(&flags, Packing::Bytes, size, size[0] + 3).unwrap();
            assert!(convex_hull_image(&mask).into_iter().eq(grid(size).map(covers)));

            let filled = Vec::from_iter(grid(size).filter(|&pixel| covers(pixel)));
            assert_eq!(
                [region.area(), region.area_convex()],
                [pixels.len() as u64, filled.len() as u64]
            );
            let ring = outline(&filled);
            let extent = |angle: f64| {
                let along = ring
                    .iter()
                    .map(|&[x, y]| (f64::from(x) * angle.cos() + f64::from(y) * angle.sin()) / 2.0);
                along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
            };
            let (least, most) = (region.feret_diameter_min(), region.feret_diameter_max());
            for (angle, diameter) in
                [(region.feret_angle_min(), least), (region.feret_angle_max(), most)]
            {
                assert!(
                    (0.0..std::f64::consts::PI).contains(&angle)
                        && (extent(angle) - diameter).abs() < 1e-12
                );
            }
            assert!(
                (0..300).all(|at| (least - 1e-12..most + 1e-12).contains(&extent(f64::from(at))))
            );
        }
    });
}

#[test]
fn bad_images_are_refused() {
    let message = |result: Result<Regions, Error>| result.unwrap_err().to_string();
    assert_eq!(message(Regions::new(&[0, 3, -1], [3, 1], 3)), "labels must be zero or positive");
    assert!(message(Regions::new(&[0_u8; 5], [3, 2], 3)).contains("an image's data"));
    assert!(message(Regions::new(&[0_u8; 6], [3, 2], 2)).contains("an image's stride"));
}

/// The points at the start, the bottom and the end of each pocket, and its depth, however the contour is given.
#[track_caller]
fn assert_pockets(contour: &[[i32; 2]], expected: &[([[i32; 2]; 3], f64)]) {
    for (start, is_reversed, repeats) in
        (0..4 * contour.len()).map(|case| (case / 4, case % 2 == 1, 1 + case / 2 % 2))
    {
        let mut points = Vec::from_iter(contour.iter().flat_map(|&point| vec![point; repeats]));
        points.rotate_left(start);
        if is_reversed {
            points.reverse();
        }
        let defects = convexity_defects(&points).unwrap();
        assert!(
            defects.is_sorted_by_key(|defect| defect.start()) && defects.len() == expected.len(),
            "{points:?}"
        );
        for defect in defects {
            let mut three = [defect.start(), defect.farthest(), defect.end()].map(|at| points[at]);
            three.sort();
            assert!(expected.contains(&(three, defect.depth())), "{points:?} {defect:?}");
        }
    }
}

#[test]
fn pockets_of_contours_that_touch_themselves() {
    // A notch that reaches the opposite corner, and a traced line that passes its apex twice.
    assert_pockets(
        &[[0, 0], [4, 0], [5, 6], [6, 0], [9, 0], [5, 6]],
        &[([[0, 0], [5, 6], [9, 0]], 6.0)],
    );
    assert_pockets(&[[0, 0], [5, 6], [9, 0], [5, 6]], &[([[0, 0], [5, 6], [9, 0]], 6.0)]);
    // A spur from the apex, into the pocket.
    assert_pockets(
        &[[0, 0], [5, 6], [5, 2], [5, 6], [9, 0], [5, 6]],
        &[([[0, 0], [5, 6], [9, 0]], 6.0)],
    );
    // A thin cup with a bump inside, which is no dent of its outside.
    let cup = [[0, 9], [0, 0], [9, -1], [9, 9], [9, 6], [6, 5], [9, 4], [9, -1], [0, 0]];
    assert_pockets(&cup, &[([[0, 9], [9, -1], [9, 9]], 10.0)]);
    // Two horns that meet at a corner close their cavity off.
    assert_pockets(&[[0, 0], [9, 0], [5, 9], [6, 3], [4, 3], [5, 9]], &[]);
    assert_pockets(&[[0, 0], [2, 0], [4, 0], [4, 4]], &[]);
    assert_pockets(&[[0, 0], [1, 1], [2, 2], [1, 1]], &[]);
}

#[test]
fn a_contour_out_of_order_is_refused() {
    let bow_tie = convexity_defects(&[[0, 0], [4, 4], [4, 0], [0, 4]]);
    assert!(bow_tie.unwrap_err().to_string().contains("cross itself"));
    assert_eq!(
        convexity_defects(&[[0.0, 0.0], [f64::NAN, 1.0]]),
        Err(Error::NonFinite { index: 1 })
    );
}
