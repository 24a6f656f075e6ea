//! The positions in well-known text.
//!
//! The `wkt` crate (0.14) has no TIN, no empty parts and no third ordinate without a `Z`, and gives
//! numbers only as floats.

use crate::Error;
use crate::wkb::{CURVES, MAX_NESTING};

/// Each type, and how many brackets stand around its positions. A collection has none of its own.
const TYPES: [(&str, usize); 12] = [
    ("POINT", 1),
    ("LINESTRING", 1),
    ("LINEARRING", 1),
    ("POLYGON", 2),
    ("TRIANGLE", 2),
    ("MULTIPOINT", 1),
    ("MULTILINESTRING", 2),
    ("MULTIPOLYGON", 3),
    ("POLYHEDRALSURFACE", 3),
    ("TIN", 3),
    ("GEOMETRYCOLLECTION", 0),
    ("GEOMCOLLECTION", 0),
];

/// Types that may have arcs. Their members may be bare lines, or geometries with a type of their own.
const COMPOSITES: [&str; 4] = ["COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE"];
const ARC: &str = "CIRCULARSTRING";

/// Calls `position` with the offset in `text` and the x and y, as written, of each position of one
/// geometry in WKT or PostGIS's EWKT. Returns its SRID, unless it has none or 0.
///
/// ```
/// let mut xs = Vec::new();
/// let srid = hullkit_table::internal::read_wkt(b"SRID=4326;MULTIPOINT (EMPTY, (1 2), 3 4)", &mut |_, [x, _]| xs.push(x));
/// assert_eq!((srid, xs), (Ok(Some(4326)), vec![&b"1"[..], b"3"]));
/// ```
///
/// # Errors
/// For text that is not one geometry, or that has arcs. Whether an ordinate is a number is left to
/// the caller.
pub fn read_wkt<'a>(
    text: &'a [u8],
    position: &mut dyn FnMut(usize, [&'a [u8]; 2]),
) -> Result<Option<u32>, Error> {
    let mut parser = Parser { len: text.len(), rest: text, position, ordinates: 0 };
    let mut whole = || {
        let srid = parser.srid()?;
        parser.geometry(0)?;
        if parser.rest.trim_ascii().is_empty() { Ok(srid) } else { Err("text follows its end") }
    };
    whole().map_err(|why| {
        if why == CURVES { Error::curved() } else { Error::new(format!("not valid WKT: {why}")) }
    })
}

/// Whether text starts as a geometry in WKT does, and not as a name such as `Point (id)`.
pub fn starts_as_wkt(text: &[u8]) -> bool {
    let mut parser = Parser { len: 0, rest: text, position: &mut |_, _| {}, ordinates: 0 };
    if parser.srid().is_err() || parser.kind().is_none() {
        return false;
    }
    if !parser.take(b'(') {
        return parser.take_word("EMPTY");
    }
    while parser.take(b'(') {}
    let is_word = parser.rest.trim_ascii_start().first().is_some_and(u8::is_ascii_alphabetic);
    !is_word
        || ["EMPTY", "NAN", "INF"].iter().any(|word| parser.take_word(word))
        || parser.kind().is_some()
}

struct Parser<'a, 'b> {
    len: usize,
    rest: &'a [u8],
    position: &'b mut dyn FnMut(usize, [&'a [u8]; 2]),
    /// The ordinates in each position of the current geometry, or 0 until that is known.
    ordinates: usize,
}

type Outcome<V = ()> = Result<V, &'static str>;

impl<'a> Parser<'a, '_> {
    fn take(&mut self, mark: u8) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.rest.first() == Some(&mark) && self.rest.split_off_first().is_some()
    }

    /// The next word or number, which is empty at a bracket, a comma or the end.
    fn peek(&mut self) -> &'a [u8] {
        self.rest = self.rest.trim_ascii_start();
        let is_inside = |byte: &&u8| !byte.is_ascii_whitespace() && !b"(),;=".contains(byte);
        &self.rest[..self.rest.iter().take_while(is_inside).count()]
    }

    fn token(&mut self) -> &'a [u8] {
        let token = self.peek();
        self.rest = &self.rest[token.len()..];
        token
    }

    fn take_word(&mut self, word: &str) -> bool {
        self.peek().eq_ignore_ascii_case(word.as_bytes()) && !self.token().is_empty()
    }

    fn srid(&mut self) -> Outcome<Option<u32>> {
        if !self.take_word("SRID") {
            return Ok(None);
        }
        let digits = self.take(b'=').then(|| self.token()).filter(|_| self.take(b';'));
        let srid = digits.and_then(|digits| str::from_utf8(digits).ok()?.parse::<i64>().ok());
        Ok(u32::try_from(srid.ok_or("its SRID is not a number")?).ok().filter(|&srid| srid > 0))
    }

    /// Takes a type with any `Z` and `M`, and gives its name.
    fn kind(&mut self) -> Option<&'static str> {
        let (word, tags) = (self.peek(), [("", 0), ("Z", 3), ("M", 3), ("ZM", 4)]);
        let mut names = TYPES.iter().map(|entry| entry.0).chain(COMPOSITES).chain([ARC]);
        let (name, ordinates) = names.find_map(|name| {
            let (start, tag) = word.split_at_checked(name.len())?;
            let tag = tags.iter().find(|known| tag.eq_ignore_ascii_case(known.0.as_bytes()))?;
            start.eq_ignore_ascii_case(name.as_bytes()).then_some((name, tag.1))
        })?;
        self.token();
        self.ordinates =
            tags.iter().find(|tag| self.take_word(tag.0)).map_or(ordinates, |tag| tag.1);
        Some(name)
    }

    fn geometry(&mut self, depth: usize) -> Outcome {
        const _: () = assert!(MAX_NESTING == 64);
        if depth > MAX_NESTING {
            return Err("collections nest deeper than the limit of 64");
        }
        match self.kind().ok_or("a geometry type is expected")? {
            ARC => self.list(&mut |_| Err(CURVES)),
            "POINT" => self.point(),
            "MULTIPOINT" => self.list(&mut |parser| {
                if parser.peek().is_empty() || parser.peek().eq_ignore_ascii_case(b"EMPTY") {
                    parser.point()
                } else {
                    parser.position()
                }
            }),
            name => match TYPES.iter().find(|entry| entry.0 == name) {
                Some((_, 0)) => self.list(&mut |parser| parser.geometry(depth + 1)),
                Some(&(_, brackets)) => self.nested(brackets),
                None => self.list(&mut |parser| match parser.peek() {
                    [] => parser.nested(if name == "MULTISURFACE" { 2 } else { 1 }),
                    _ => parser.geometry(depth + 1),
                }),
            },
        }
    }

    /// `EMPTY`, or items between brackets.
    fn list(&mut self, item: &mut dyn FnMut(&mut Self) -> Outcome) -> Outcome {
        if self.take_word("EMPTY") {
            return Ok(());
        } else if !self.take(b'(') {
            return Err("an opening bracket is expected");
        } else if self.take(b')') {
            return Ok(());
        }
        loop {
            item(self)?;
            if !self.take(b',') {
                return if self.take(b')') { Ok(()) } else { Err("a closing bracket is expected") };
            }
        }
    }

    fn nested(&mut self, brackets: usize) -> Outcome {
        self.list(&mut |parser| {
            if brackets > 1 { parser.nested(brackets - 1) } else { parser.position() }
        })
    }

    fn point(&mut self) -> Outcome {
        let mut count = 0;
        self.list(&mut |parser| {
            count += 1;
            if count > 1 { Err("a point has several positions") } else { parser.position() }
        })
    }

    /// A lost comma, or a decimal comma, shows as a position with another number of ordinates.
    fn position(&mut self) -> Outcome {
        let (x, offset) = (self.token(), self.len - self.rest.len());
        let (y, mut count) = (self.token(), 2);
        while let other @ [_, ..] = self.token() {
            str::from_utf8(other)
                .ok()
                .and_then(|text| text.parse::<f64>().ok())
                .ok_or("a z or m is not a number")?;
            count += 1;
        }
        if y.is_empty() || count > 4 {
            return Err("a position must have two, three or four numbers");
        } else if ![0, count].contains(&std::mem::replace(&mut self.ordinates, count)) {
            return Err("its positions differ in their count of numbers");
        }
        (self.position)(offset - x.len(), [x, y]);
        Ok(())
    }
}
