//! The positions in well-known binary.
//!
//! The `wkb` crate (0.9) reads a multi-point's members by their parent's header. It so misreads
//! members of the other byte order, and panics on some broken ones. It also allocates for each ring.

/// How deep collections may nest.
pub(crate) const MAX_NESTING: usize = 64;

pub(crate) const CURVES: &str = "it has curves, which must be made into straight lines first";
const ENDS_EARLY: &str = "it ends early";

/// Appends the x and y of each position of one geometry and returns its SRID, or says what is wrong
/// with it.
pub(crate) fn read(mut bytes: &[u8], points: &mut Vec<[f64; 2]>) -> Result<Option<u32>, String> {
    let srid = geometry(&mut bytes, None, 0, points)?;
    if bytes.is_empty() { Ok(srid) } else { Err("bytes are left over after its geometry".into()) }
}

/// Whether bytes start with the header of a geometry.
pub(crate) fn starts(mut bytes: &[u8]) -> bool {
    header(&mut bytes).is_ok_and(|(kind, ..)| (1..=17).contains(&kind)) && bytes.len() >= 4
}

/// Takes a geometry off the front of `rest`. In a multi-geometry, only one kind is `allowed`.
fn geometry(
    rest: &mut &[u8],
    allowed: Option<u32>,
    depth: usize,
    points: &mut Vec<[f64; 2]>,
) -> Result<Option<u32>, String> {
    let (kind, layout, srid) = header(rest)?;
    if allowed.is_some_and(|allowed| allowed != kind) {
        return Err("a multi-geometry has a member of another type".into());
    }
    // Each step of a loop takes bytes, so a false count cannot make it long.
    match kind {
        1 => {
            layout.positions(rest, 1, points)?;
            // That is how an empty point is written.
            points.pop_if(|point| point.iter().all(|value| value.is_nan()));
            Ok(())
        }
        2 => layout.line(rest, points),
        3 | 17 => (0..layout.word(rest)?).try_for_each(|_| layout.line(rest, points)),
        4..=7 | 9..=12 | 15 | 16 if depth == MAX_NESTING => {
            Err(format!("collections nest deeper than the limit of {MAX_NESTING}"))
        }
        4..=7 | 9..=12 | 15 | 16 => {
            // A polyhedral surface is made of polygons, and a TIN of triangles. Types 9 to 12 may have arcs.
            let member = match kind {
                7 | 9..=12 => None,
                15 => Some(3),
                16 => Some(17),
                multi => Some(multi - 3),
            };
            (0..layout.word(rest)?)
                .try_for_each(|_| geometry(rest, member, depth + 1, points).map(drop))
        }
        8 | 13 | 14 => Err(CURVES.into()),
        _ => Err(format!("{kind} is no geometry type")),
    }?;
    Ok(srid)
}

/// Takes a geometry's byte order, its type and any SRID.
fn header(rest: &mut &[u8]) -> Result<(u32, Layout, Option<u32>), String> {
    let is_little = match rest.split_off_first().ok_or(ENDS_EARLY)? {
        order @ (0 | 1) => *order == 1,
        other => return Err(format!("{other} is no byte order")),
    };
    let plane = Layout { is_little, size: 16 };
    // ISO adds 1000 to the type for z and 2000 for m. The extended form has flags for z, m and an SRID.
    let word = plane.word(rest)?;
    let (code, flags) = (word & 0x1fff_ffff, word >> 29);
    if code >= 4000 {
        return Err(format!("{code} is no geometry type"));
    }
    let srid = if flags & 1 == 0 { 0 } else { plane.word(rest)? };
    let more = ((code / 1000) | (flags >> 2) | (flags & 2)).count_ones() as usize;
    Ok((
        code % 1000,
        Layout { size: 16 + 8 * more, ..plane },
        Some(srid).filter(|&srid| srid as i32 > 0),
    ))
}

/// A geometry's byte order, and the bytes in each of its positions.
#[derive(Clone, Copy)]
struct Layout {
    is_little: bool,
    size: usize,
}

impl Layout {
    fn word(self, rest: &mut &[u8]) -> Result<u32, &'static str> {
        let word;
        (word, *rest) = rest.split_first_chunk().ok_or(ENDS_EARLY)?;
        Ok(if self.is_little { u32::from_le_bytes(*word) } else { u32::from_be_bytes(*word) })
    }

    fn line(self, rest: &mut &[u8], points: &mut Vec<[f64; 2]>) -> Result<(), String> {
        let count = self.word(rest)?;
        Ok(self.positions(rest, count as usize, points)?)
    }

    fn positions(
        self,
        rest: &mut &[u8],
        count: usize,
        points: &mut Vec<[f64; 2]>,
    ) -> Result<(), &'static str> {
        let bytes = rest.split_off(..count.saturating_mul(self.size)).ok_or(ENDS_EARLY)?;
        let number = |bytes| {
            if self.is_little { f64::from_le_bytes(bytes) } else { f64::from_be_bytes(bytes) }
        };
        let xy = |position: &[u8]| [0, 1].map(|axis| number(position.as_chunks().0[axis]));
        points.extend(bytes.chunks_exact(self.size).map(xy));
        Ok(())
    }
}
