//! The rankings and shuffles against a comparison sort, and the paper's worked figures.

use hullkit_rank::*;
use hullkit_testkit::{POLICIES, Rng, Scalar, assert_hull, for_each_integer, hard, oracle};

const RANKINGS: [Ranking; 3] = [Ranking::Columns, Ranking::Rows, Ranking::Diagonals];
const SHUFFLES: [Shuffle; 5] = [
    Shuffle::Plain,
    Shuffle::Bit,
    Shuffle::Fast(BlockSize::Bits16),
    Shuffle::Fast(BlockSize::Bits32),
    Shuffle::Fast(BlockSize::Bits64),
];

#[test]
fn tables_1_and_2_and_the_blocked_example() {
    let mut bloom = Bloom::<u16>::new(16);
    assert_eq!(
        [8, 14, 4, 5, 2, 5].map(|at| bloom.insert(at)),
        [true, true, true, true, true, false]
    );
    assert_eq!(bloom.blocks(), [16692]);
    assert!(bloom.shuffle().eq([2, 4, 5, 8, 14]) && bloom.fast_shuffle().eq([2, 4, 5, 8, 14]));
    assert!(bloom.bit_shuffle().eq([2, 4, 5, 8, 14]));
    assert!(bloom.contains(14) && !bloom.contains(15) && !bloom.contains(99));

    // Ranks 5, 8 and 2 make the paper's four-bit blocks 1001 and 0010.
    let mut bloom = Bloom::<u32>::new(16);
    [5, 8, 2].into_iter().for_each(|rank| assert!(bloom.insert(rank - 1)));
    assert_eq!(bloom.blocks(), [0b1001_0010]);
}

#[test]
fn the_thresholds_of_section_6() {
    assert_eq!(format!("{:.1e}", BlockSize::Bits32.linear_threshold()), "7.1e-6");
    assert_eq!(format!("{:.1e}", BlockSize::Bits64.linear_threshold()), "9.2e-7");
    assert_eq!(BlockSize::Bits32.dense_threshold(), 1.0 / 32.0);
    assert_eq!(density(&[[i64::MIN; 2], [i64::MAX; 2]]), 2.0_f64.powi(-127));
    assert_eq!(density(&[[0_u16; 2]; 0]), 0.0);
}

#[test]
fn every_form_orders_as_a_sort_does() {
    fn run<T: Scalar + Integer>() {
        let rng = &mut Rng::with_seed(1);
        for _ in 0..100 {
            let (centre, reach) =
                ([hard::extreme::<T>(rng), hard::extreme(rng)], [rng.i32(0..30), rng.i32(0..30)]);
            let point =
                |_| [0, 1].map(|axis| centre[axis].step(rng.i32(-reach[axis]..=reach[axis])));
            let points: Vec<[T; 2]> = (0..reach[0] * 7).map(point).collect();
            for ranking in RANKINGS {
                let mut expected: Vec<usize> = (0..points.len()).collect();
                expected.sort_by_key(|&i| match (ranking, points[i].map(|v| v.exact().0)) {
                    (Ranking::Columns, [x, y]) => (x, y),
                    (Ranking::Rows, [x, y]) => (y, x),
                    (_, [x, y]) => (x + y, y),
                });
                expected.dedup_by_key(|i| points[*i]);
                for sort in
                    SHUFFLES.map(|shuffle| RankSort::new().ranking(ranking).shuffle(shuffle))
                {
                    assert_eq!(sort.indices(&points).unwrap(), expected);
                    assert!(
                        sort.points(&points)
                            .unwrap()
                            .into_iter()
                            .eq(expected.iter().map(|&i| points[i]))
                    );
                }
            }
        }
    }
    for_each_integer!(run());
}

#[test]
fn every_ranking_gives_the_oracles_hull() {
    fn run<T: Scalar + Integer>() {
        let rng = &mut Rng::with_seed(3);
        for case in 0..400 {
            let (centre, reach) = ([hard::extreme::<T>(rng), hard::extreme(rng)], rng.i32(0..12));
            // A fifth of the cases lie along the diagonal that Cantor's ranking counts on.
            let point = |_| {
                let [x, y] = [(); 2].map(|()| rng.i32(-reach..=reach));
                [centre[0].step(x), centre[1].step(if case % 5 == 0 { y % 2 - x } else { y })]
            };
            let points: Vec<[T; 2]> = (0..case % 60).map(point).collect();
            for policy in POLICIES {
                let expected = oracle::hull(&points, policy);
                for ranking in RANKINGS {
                    let sort = RankSort::new().ranking(ranking).shuffle(SHUFFLES[case / 5 % 5]);
                    let hull = sort.hull(&points, policy).unwrap();
                    assert_hull(&points, &hull, &expected, &format!("{sort:?}"));
                }
            }
        }
    }
    for_each_integer!(run());
}

#[test]
fn inverses_hold_in_boxes_of_any_size() {
    let rng = &mut Rng::with_seed(2);
    for ranking in RANKINGS {
        let small = Ranker::new(BoundingBox::new([-2, 5], [3, 8]).unwrap(), ranking).unwrap();
        let ranked = (0..200).filter_map(|rank| Some((rank, small.point(rank)?)));
        assert_eq!(
            ranked.inspect(|&(rank, point)| assert_eq!(small.rank(point), Some(rank))).count(),
            24
        );
        assert_eq!(
            (small.rank([3, 8]), small.rank([4, 8]), small.point(u64::MAX)),
            (Some(small.max_rank()), None, None)
        );

        let wide = Ranker::new(
            BoundingBox::new([0, i64::MIN], [1 << 31, i64::MIN + (1 << 31)]).unwrap(),
            ranking,
        )
        .unwrap();
        for _ in 0..1000 {
            let point = [rng.i64(0..=1 << 31), i64::MIN + rng.i64(0..=1 << 31)];
            assert_eq!(wide.point(wide.rank(point).unwrap()), Some(point));
        }
        assert!(
            Ranker::new(BoundingBox::new([i64::MIN; 2], [i64::MAX; 2]).unwrap(), ranking).is_err()
        );
    }
}

#[test]
fn limits_and_bounds_are_enforced() {
    let too_large =
        |result: Result<usize, Error>| matches!(result, Err(Error::TableTooLarge { .. }));
    for ranking in RANKINGS {
        let sort = RankSort::new().ranking(ranking).table_limit(usize::MAX);
        assert!(too_large(sort.points(&[[i64::MIN; 2], [i64::MAX; 2]]).map(|chain| chain.len())));
    }
    let (sort, points) = (RankSort::new().table_limit(100), [[0, 0], [39, 19]]);
    assert_eq!(sort.points(&points).unwrap(), points);
    assert_eq!(
        sort.table_limit(99).points(&points),
        Err(Error::TableTooLarge { bytes: 100, limit: 99 })
    );
    assert!(too_large(sort.indices(&points).map(|chain| chain.len())));

    let bounded = RankSort::new().bounds(BoundingBox::new([0, 0], [39, 18]).unwrap());
    assert_eq!(bounded.indices(&[[5, 5], [1, 1]]).unwrap(), [1, 0]);
    assert!(matches!(bounded.indices(&points), Err(Error::InvalidArgument { .. })));
    assert!(matches!(bounded.hull(&points, Collinear::Drop), Err(Error::InvalidArgument { .. })));
}

#[test]
fn fixed_point_refuses_what_it_cannot_hold() {
    assert_eq!(to_fixed_point(&[[-0.125, 0.29]], 100.0).unwrap(), [[-13, 29]]);
    assert_eq!(
        to_fixed_point(&[[0.0, 0.0], [f32::NAN, 0.0]], 1.0),
        Err(Error::NonFinite { index: 1 })
    );
    for scale in [0.0, -1.0, f64::NAN, f64::INFINITY, 2.0_f64.powi(63)] {
        assert!(matches!(to_fixed_point(&[[1.0, 0.0]], scale), Err(Error::InvalidArgument { .. })));
    }
}
