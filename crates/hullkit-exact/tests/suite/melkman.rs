//! Melkman's algorithm on simple polylines, and on ones that are not.

use hullkit_exact::{Collinear, Error, Melkman, melkman};
use hullkit_testkit::{POLICIES, Rng, Scalar, assert_hull, for_each_coord, hard, oracle};

fn assert_exact_after_every_point<T: Scalar>(chain: &[[T; 2]]) {
    let mut online = Melkman::new();
    for (i, point) in chain.iter().enumerate() {
        online.push(point).unwrap();
        assert_hull(
            chain,
            &online.hull().unwrap(),
            &oracle::hull(&chain[..=i], Collinear::Drop),
            "online",
        );
    }
    for policy in POLICIES {
        assert_hull(chain, &melkman(chain, policy).unwrap(), &oracle::hull(chain, policy), "batch");
    }
}

#[test]
fn monotone_chains_with_repeats_and_collinear_starts() {
    fn run<T: Scalar>() {
        let rng = &mut Rng::with_seed(1);
        for case in 0..200 {
            let mut chain = hard::points::<T>(rng.usize(..25), rng);
            let key = |&[x, y]: &[T; 2]| if case % 2 == 0 { [x, y] } else { [y, x] };
            chain.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap());
            assert_exact_after_every_point(&chain);
        }
    }
    for_each_coord!(run());
}

/// Self-avoiding walks wind through pockets and along the hull's own edges.
#[test]
fn walks_that_never_cross_themselves() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..1500 {
        let mut walk = vec![[0, 0]];
        for _ in 0..120 {
            let ([x, y], [dx, dy]) = (
                walk[walk.len() - 1],
                [[1, 0], [0, 1], [1, 1], [-1, 0], [0, -1], [-1, -1]][rng.usize(..6)],
            );
            if !walk.contains(&[x + dx, y + dy]) {
                walk.push([x + dx, y + dy]);
            }
        }
        assert_exact_after_every_point(&walk);
    }
}

#[test]
fn any_other_order_gives_the_right_hull_or_an_error() {
    let rng = &mut Rng::with_seed(3);
    let mut refused = 0;
    for _ in 0..20_000 {
        let points: Vec<_> = (0..rng.usize(..12)).map(|_| [rng.i32(0..5), rng.i32(0..5)]).collect();
        match melkman(&points, Collinear::Drop) {
            Ok(hull) => {
                assert_hull(&points, &hull, &oracle::hull(&points, Collinear::Drop), "unordered")
            }
            Err(error) => {
                refused += usize::from(error.to_string().contains("does not cross itself"))
            }
        }
    }
    assert!(refused > 1000);
    assert_eq!(
        melkman(&[[0.0, 0.0], [f64::NAN, 0.0]], Collinear::Drop),
        Err(Error::NonFinite { index: 1 })
    );
}
