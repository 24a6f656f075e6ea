//! Megson and Cadenas (2013): the worked examples and Table 3 here, and the rest by subject.

mod rankings;
mod shuffles;
mod times;

use hullkit::rank::{BlockSize, Bloom, density, to_fixed_point};

use super::prelude::*;

pub const TITLE: &str = "The rank method (Megson and Cadenas)";
pub const KIND: Kind = Kind::Paper;

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    worked_examples(section);
    times::figure_3(bench, section)?;
    times::theorem_2(bench, section);
    shuffles::block_sizes(bench, section)?;
    shuffles::at_the_threshold(bench, section)?;
    times::against_sorting(bench, section)?;
    rankings::simple_chains(bench, section)?;
    rankings::deque_work(bench, section)?;
    table_3(bench, section)
}

fn worked_examples(section: &mut Section) {
    let mut bloom = Bloom::<u16>::new(16);
    [8, 14, 4, 5, 2].into_iter().for_each(|at| _ = bloom.insert(at));
    let extracted = [Vec::from_iter(bloom.bit_shuffle()), Vec::from_iter(bloom.fast_shuffle())];
    let agree = extracted.iter().filter(|positions| **positions == [2, 4, 5, 8, 14]).count();
    let worked = [
        section.claim(
            ["Table 1: the block's value", "16692"],
            &[bloom.blocks()[0].into()],
            Exactly(16692.0),
        ),
        section.claim(
            ["Table 2: of Bit_Shuffle and Fast_Shuffle, those that give 2, 4, 5, 8, 14", "both"],
            &[agree as f64],
            Exactly(2.0),
        ),
        section.claim(
            ["the threshold formula's value for p = 32", "7.1e-6"],
            &[BlockSize::Bits32.linear_threshold()],
            Digits(7.1e-6, 2),
        ),
        section.claim(
            ["the threshold formula's value for p = 64", "9.2e-7"],
            &[BlockSize::Bits64.linear_threshold()],
            Digits(9.2e-7, 2),
        ),
    ];
    section.check("Tables 1 and 2, and the thresholds", worked == [true; 4]);
}

fn table_3(bench: &Bench, section: &mut Section) -> Result<()> {
    let Some(corpus) = &bench.corpus else {
        section.note(NO_CORPUS);
        return Ok(());
    };
    let cases = corpus.real_cases();
    for (file, scale, what, paper) in [
        ("horse", 1.0, "a silhouette's pixels", "32 to 79"),
        ("boar.csv Chou", 1.0, "a boar's fixes on a 1 m grid", "3 to 56"),
        ("bunny", 1e4, "the bunny scan on a 0.1 mm grid", "24 to 54"),
    ] {
        let case = cases.iter().find(|case| case.name.contains(file)).expect("the corpus has it");
        let percent = 100.0 * density(&to_fixed_point(&case.points::<f64>(), scale)?);
        let claim = format!("Table 3: density of {what} (%)");
        section.not_comparable([&claim, paper], &[percent], "other data");
        if file == "horse" {
            section.check("the silhouette's density", (percent - 38.49).abs() < 0.01);
        }
    }
    Ok(())
}
