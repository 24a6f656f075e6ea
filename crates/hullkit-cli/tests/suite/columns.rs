//! The choice of columns, by the table that Python's tests use too.

use crate::common::hullkit;

const CASES: &str = include_str!("../../../hullkit-table/tests/columns.tsv");

/// Column c of a table holds c + ½, or a geometry at that x and y, or text.
#[test]
fn every_case_of_the_shared_table() {
    for case in CASES.lines().skip(1) {
        let [names, contents, taken, is_guess] = Vec::from_iter(case.split('\t'))[..] else {
            panic!("{case}")
        };
        let field = |(column, content)| match content {
            'n' => format!("{column}.5"),
            'g' => format!("POINT ({column}.5 {column}.5)"),
            _ => "text".into(),
        };
        let row = Vec::from_iter(contents.chars().enumerate().map(field)).join(",");
        for delimiter in [",", ";", "\t"] {
            let outcome =
                hullkit(&[], "", format!("{names}\n{row}\n{row}\n").replace(',', delimiter));
            if taken == "refused" {
                assert!(
                    outcome.status == Some(1) && outcome.err.contains("The columns are"),
                    "{case}: {}",
                    outcome.err
                );
                continue;
            }
            let (x, y) = taken.split_once(',').unwrap_or((taken, taken));
            assert_eq!(
                outcome.out,
                format!("index,x,y\n0,{x}.5,{y}.5\n"),
                "{case}: {}",
                outcome.err
            );
            assert_eq!(outcome.err.contains("took the column"), is_guess == "yes", "{case}");
        }
    }
}
