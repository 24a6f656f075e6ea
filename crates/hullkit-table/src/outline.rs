//! A hull as a geometry.

use hullkit::{Coord, Orientation, orient, sphere};

/// The kind of geometry that a hull is.
///
/// There are no other cases, so this enum can be matched exhaustively.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outline {
    /// No vertices.
    Empty,
    /// One vertex.
    Point,
    /// Two or more, on one line.
    Line,
    /// Vertices that enclose an area.
    Polygon,
}

impl Outline {
    /// The kind of the hull with these vertices, exactly.
    pub fn of<T: Coord>(vertices: &[[T; 2]]) -> Self {
        let is_corner =
            |three: &[_]| orient(three[0], three[1], three[2]) != Orientation::Collinear;
        match vertices.len() {
            0 => Self::Empty,
            1 => Self::Point,
            _ if vertices.windows(3).any(is_corner) => Self::Polygon,
            _ => Self::Line,
        }
    }

    /// The kind of a hull on the globe.
    pub fn on_globe(hull: &sphere::Hull) -> Self {
        match hull.vertices().len() {
            0 => Self::Empty,
            1 => Self::Point,
            _ if hull.is_polygon() => Self::Polygon,
            _ => Self::Line,
        }
    }

    /// Appends the [pieces](sphere::Hull::pieces) of a hull of this kind as WKB: a multi-geometry if there
    /// are two.
    pub fn write_pieces(self, pieces: &[Vec<[f64; 2]>], out: &mut Vec<u8>) {
        match pieces.len() {
            0 => self.write_wkb::<f64>(&[], out),
            1 => {}
            len => write_header(&[if self == Self::Polygon { 6 } else { 5 }, len as u32], out),
        }
        for piece in pieces {
            self.write_wkb(&piece[..piece.len() - usize::from(self == Self::Polygon)], out);
        }
    }

    /// The geometry's positions: the vertices, and for a polygon the first again.
    pub fn positions<T: Coord>(self, vertices: &[[T; 2]]) -> impl Iterator<Item = [T; 2]> + Clone {
        vertices.iter().chain(vertices.first().filter(|_| self == Self::Polygon)).copied()
    }

    /// Appends a hull of this kind as little-endian WKB. An empty one is an empty collection, as in GEOS.
    pub fn write_wkb<T: Coord>(self, vertices: &[[T; 2]], out: &mut Vec<u8>) {
        let count = vertices.len() as u32;
        // The geometry's type, and then its counts of rings and of positions.
        let header: &[u32] = match self {
            Self::Empty => &[7, 0],
            Self::Point => &[1],
            Self::Line => &[2, count],
            Self::Polygon => &[3, 1, count + 1],
        };
        write_header(header, out);
        self.positions(vertices)
            .flatten()
            .for_each(|value| out.extend(value.to_f64().to_le_bytes()));
    }
}

fn write_header(words: &[u32], out: &mut Vec<u8>) {
    out.push(1);
    words.iter().for_each(|word| out.extend(word.to_le_bytes()));
}
