//! Masks against the oracle on their foreground pixels.

use hullkit::{Mask, Packing, Pixels, mask_hull};
use hullkit_testkit::{POLICIES, Rng, oracle};

/// Packs the image with random bits in all padding.
fn pack(
    set: &[[usize; 2]],
    packing: Packing,
    [width, height]: [usize; 2],
    rng: &mut Rng,
) -> (Vec<u8>, usize) {
    let row = if packing == Packing::Bytes { width } else { width.div_ceil(8) };
    let stride = row + rng.usize(..4);
    let mut data: Vec<u8> =
        (0..(height * stride).saturating_sub(stride - row)).map(|_| rng.u8(..)).collect();
    let place = |[x, y]: [usize; 2]| match packing {
        Packing::Bytes => (y * stride + x, 0xff),
        Packing::HighBitFirst => (y * stride + x / 8, 0x80 >> (x % 8)),
        _ => (y * stride + x / 8, 1 << (x % 8)),
    };
    for (at, bits) in (0..width * height).map(|i| place([i % width, i / width])) {
        data[at] &= !bits;
    }
    for (at, bits) in set.iter().copied().map(place) {
        data[at] |= if bits == 0xff { rng.u8(1..) } else { bits };
    }
    (data, stride)
}

#[test]
fn every_packing_gives_the_hull_of_its_pixels() {
    let rng = &mut Rng::with_seed(1);
    for case in 0..1500 {
        let size @ [width, height] = [rng.usize(..[6, 20, 200, 1200][case % 4]), rng.usize(..9)];
        let count = rng.usize(..=(width * height).min(30));
        let set: Vec<_> = (0..count).map(|_| [rng.usize(..width), rng.usize(..height)]).collect();
        for (pixels, reach) in [(Pixels::Centres, 0), (Pixels::Corners, 1)] {
            let corners = |&[x, y]: &[usize; 2]| {
                [[x, y], [x + reach, y], [x, y + reach], [x + reach, y + reach]]
            };
            let points: Vec<_> =
                set.iter().flat_map(corners).map(|point| point.map(|v| v as i32)).collect();
            for policy in POLICIES {
                let expected = oracle::as_hull(&points, policy);
                let indices = Vec::from_iter(
                    expected
                        .vertices()
                        .iter()
                        .map(|&[x, y]| y as usize * (width + reach) + x as usize),
                );
                for packing in [Packing::Bytes, Packing::HighBitFirst, Packing::LowBitFirst] {
                    let (data, stride) = pack(&set, packing, size, rng);
                    let hull = mask_hull(
                        &Mask::new(&data, packing, size, stride).unwrap(),
                        pixels,
                        policy,
                    );
                    assert_eq!(
                        (hull.vertices(), hull.indices()),
                        (expected.vertices(), &indices[..]),
                        "{set:?} {packing:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_mask_that_does_not_fit_its_data_is_refused() {
    for (size, stride) in [([4, 3], 4), ([4, 2], 3), ([1, 3], usize::MAX), ([usize::MAX, 0], 0)] {
        assert!(Mask::new(&[0; 11], Packing::Bytes, size, stride).is_err());
    }
}
