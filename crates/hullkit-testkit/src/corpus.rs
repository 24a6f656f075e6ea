//! Outside data with known answers, read in place.
//!
//! The corpus is the folder that `HULLKIT_CORPUS` names, or else `../shared/corpus` beside the
//! workspace. Without it, tests say that they were skipped, or fail if `HULLKIT_REQUIRE_CORPUS`
//! is set.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::Scalar;

/// The corpus on disk. Its readers panic on a missing or malformed file.
#[derive(Debug)]
pub struct Corpus(PathBuf);

/// An input with a known strict hull.
#[derive(Debug)]
pub struct Case {
    /// A label for messages.
    pub name: String,
    /// The coordinate type that the case is meant for, such as `f64`.
    pub coord: String,
    /// What is known of the hull.
    pub answer: Answer,
    numbers: Vec<String>,
}

/// What the corpus says of a hull.
#[derive(Debug)]
pub enum Answer {
    /// Its indices, in canonical order.
    Indices(Vec<usize>),
    /// Its vertices, in any order, some perhaps repeated.
    Vertices(Vec<[f64; 2]>),
    /// Its vertex count and area.
    Size(usize, f64),
}

impl Case {
    /// The input, parsed as `T`.
    pub fn points<T: Scalar>(&self) -> Vec<[T; 2]> {
        pairs(&self.numbers)
    }

    /// Panics unless `ring`, a strict hull of [`Self::points`], agrees with the answer.
    #[track_caller]
    pub fn assert_answer<T: Scalar>(&self, points: &[[T; 2]], ring: &[usize]) {
        let vertices: Vec<[T; 2]> = ring.iter().map(|&i| points[i]).collect();
        match &self.answer {
            Answer::Indices(expected) => assert_eq!(ring, expected, "{}", self.name),
            Answer::Vertices(expected) => {
                let found: Vec<_> = vertices.iter().map(|v| v.map(T::to_f64)).collect();
                let same = found.iter().all(|v| expected.contains(v))
                    && expected.iter().all(|v| found.contains(v));
                assert!(same, "{}: found {found:?}, expected {expected:?}", self.name);
            }
            Answer::Size(count, area) => {
                assert_eq!(ring.len(), *count, "{}", self.name);
                let found = crate::oracle::area(&vertices);
                assert!((found - area).abs() <= 1e-9 * area, "{}: area {found}", self.name);
            }
        }
    }
}

impl Corpus {
    /// The corpus, if it is there.
    pub fn find() -> Option<Self> {
        let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus");
        let root = env::var_os("HULLKIT_CORPUS").map_or_else(beside, PathBuf::from);
        root.is_dir().then_some(Self(root))
    }

    /// The corpus for a test, which should return at once on `None`.
    pub fn for_test() -> Option<Self> {
        let corpus = Self::find();
        if corpus.is_none() {
            assert!(env::var_os("HULLKIT_REQUIRE_CORPUS").is_none(), "the corpus is missing");
            // The test harness hides `eprintln!`, but not a direct write.
            let thread = std::thread::current();
            let test = thread.name().unwrap_or("a test");
            writeln!(std::io::stderr(), "skipped {test}: the corpus is absent").ok();
        }
        corpus
    }

    /// The full path of one of its files.
    pub fn path(&self, file: &str) -> PathBuf {
        self.0.join(file)
    }

    /// The text of one of its files.
    pub fn text(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap_or_else(|error| panic!("{file}: {error}"))
    }

    /// The rows of a table without quoted separators, less its header.
    pub fn table(&self, file: &str, separator: char) -> Vec<Vec<String>> {
        let text = self.text(file);
        text.lines().skip(1).map(|line| line.split(separator).map(String::from).collect()).collect()
    }

    /// The 44 small cases: bug reports, Kettner et al., JTS, geo and Library Checker.
    pub fn hard_cases(&self) -> Vec<Case> {
        let mut cases = Vec::new();
        for row in self.table("cases/INDEX.tsv", '\t') {
            cases.push(self.indexed(&format!("cases/{}", row[0]), &row[1]));
        }
        for name in ["a1", "a1-far-point", "a2", "b1", "b2", "concave-corner"] {
            cases.push(self.indexed(&format!("public/kettner/{name}"), "f64"));
        }
        for file in ["public/jts/TestConvexHull.xml", "public/jts/TestConvexHull-big.xml"] {
            for (i, case) in self.text(file).split("<case>").skip(1).enumerate() {
                let (input, hull) =
                    (between(case, "<a>", "</a>"), between(case, "arg1=\"A\">", "</op>"));
                cases.push(wkt_case(format!("{file} #{i}"), input, hull));
            }
        }
        for name in ["public/geo/poly1", "public/geo/poly2"] {
            let (input, hull) =
                (self.text(&format!("{name}.wkt")), self.text(&format!("{name}_hull.wkt")));
            cases.push(wkt_case(name.into(), &input, &hull));
        }
        for name in ["public/library-checker/example_00", "public/library-checker/example_01"] {
            let mut input =
                numbers(&self.text(&format!("{name}.in"))).into_iter().skip(1).peekable();
            let mut output = numbers(&self.text(&format!("{name}.out"))).into_iter();
            while input.peek().is_some() {
                let (numbers, answer) =
                    (counted(&mut input), Answer::Vertices(pairs(&counted(&mut output))));
                cases.push(Case { name: name.into(), coord: "i64".into(), answer, numbers });
            }
        }
        cases
    }

    /// The 10 rows of `real/EXPECTED.tsv` whose files are plain text.
    pub fn real_cases(&self) -> Vec<Case> {
        let case = |row: Vec<String>| {
            let (file, group) = (format!("real/{}", row[0]), &row[1]);
            let numbers = match file.rsplit('.').next()? {
                "xyz" | "txt" => {
                    let text = self.text(&file);
                    text.lines()
                        .flat_map(|line| line.split(' ').take(2))
                        .map(String::from)
                        .collect()
                }
                "csv" => {
                    // The boar's table is name,date,x,y; Movebank's has these columns instead.
                    let (name, x) = if file.contains("boar") { (0, 2) } else { (20, 3) };
                    let rows = self.table(&file, ',').into_iter();
                    let rows = rows.filter(|row| row[name].trim_matches('"') == group);
                    rows.flat_map(|row| row[x..x + 2].to_vec()).collect()
                }
                _ => return None,
            };
            let coord = if file.contains("pixels") { "i32" } else { "f64" }.into();
            let answer = Answer::Size(parse(&row[3]), parse(&row[4]));
            Some(Case { name: format!("{file} {group}"), coord, answer, numbers })
        };
        self.table("real/EXPECTED.tsv", '\t').into_iter().filter_map(case).collect()
    }

    fn indexed(&self, name: &str, coord: &str) -> Case {
        let indices = self.text(&format!("{name}.idx")).split_whitespace().map(parse).collect();
        let numbers = numbers(&self.text(&format!("{name}.txt")));
        Case { name: name.into(), coord: coord.into(), answer: Answer::Indices(indices), numbers }
    }
}

/// Every coordinate pair of two-dimensional WKT, in order.
pub fn wkt_points(wkt: &str) -> Vec<[f64; 2]> {
    pairs(&numbers(wkt))
}

fn wkt_case(name: String, input: &str, hull: &str) -> Case {
    Case {
        name,
        coord: "f64".into(),
        answer: Answer::Vertices(wkt_points(hull)),
        numbers: numbers(input),
    }
}

fn numbers(text: &str) -> Vec<String> {
    let words = text.split(|c: char| c.is_whitespace() || "(),".contains(c));
    words.filter(|word| word.parse::<f64>().is_ok()).map(String::from).collect()
}

/// Takes a count, and then that many pairs.
fn counted(numbers: &mut impl Iterator<Item = String>) -> Vec<String> {
    let count: usize = parse(&numbers.next().expect("a count"));
    numbers.take(2 * count).collect()
}

fn pairs<T: Scalar>(numbers: &[String]) -> Vec<[T; 2]> {
    numbers.chunks(2).map(|pair| [parse(&pair[0]), parse(&pair[1])]).collect()
}

fn parse<T: std::str::FromStr>(text: &str) -> T {
    text.parse().unwrap_or_else(|_| panic!("{text:?} is not a number of the expected type"))
}

fn between<'a>(text: &'a str, open: &str, close: &str) -> &'a str {
    let (_, rest) = text.split_once(open).expect("an opening tag");
    rest.split_once(close).expect("a closing tag").0
}
