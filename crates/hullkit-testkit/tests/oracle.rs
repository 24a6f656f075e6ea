//! The oracle and the checker answer to each other and to the corpus.

use hullkit_geom::Collinear;
use hullkit_testkit::corpus::{Case, Corpus};
use hullkit_testkit::{POLICIES, Rng, Scalar, check_hull, for_each_coord, hard, oracle};

#[test]
fn the_checker_accepts_the_oracle_and_rejects_any_change() {
    fn run<T: Scalar>() {
        let rng = &mut Rng::with_seed(1);
        for _ in 0..150 {
            let points = hard::points::<T>(rng.usize(1..20), rng);
            for policy in POLICIES {
                let ring = oracle::hull(&points, policy);
                assert_eq!(check_hull(&points, &ring, policy), Ok(()), "{points:?}");

                let (mut shorter, mut longer) = (ring.clone(), ring.clone());
                shorter.remove(rng.usize(..ring.len()));
                longer.insert(rng.usize(..=ring.len()), rng.usize(..points.len()));
                assert!(check_hull(&points, &shorter, policy).is_err(), "{points:?}");
                assert!(check_hull(&points, &longer, policy).is_err(), "{points:?}");
            }
        }
    }
    for_each_coord!(run());
}

#[test]
fn the_oracle_gives_the_corpus_answers() {
    fn run<T: Scalar>(cases: &[Case], count: &mut usize) {
        for case in cases.iter().filter(|case| case.coord == T::NAME) {
            let points = case.points::<T>();
            case.assert_answer(&points, &oracle::hull(&points, Collinear::Drop));
            *count += 1;
        }
    }
    let Some(corpus) = Corpus::for_test() else { return };
    let mut count = 0;
    for cases in [corpus.hard_cases(), corpus.real_cases()] {
        for_each_coord!(run(&cases, &mut count));
    }
    assert_eq!(count, 44 + 10);
}
