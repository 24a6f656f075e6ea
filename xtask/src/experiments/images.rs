//! Label images against scikit-image, and contours against OpenCV. The timing is in
//! `crates/hullkit-py/benches/`.

use serde::Deserialize;

use super::prelude::*;
use super::scripts::{Race, script};

pub const TITLE: &str = "Label images and contours";
pub const KIND: Kind = Kind::Package;

#[derive(Deserialize)]
struct Measured {
    versions: String,
    regions: Race<2>,
    contours: Vec<Race<3>>,
}

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    let Measured { versions, regions, contours } = script(bench, "images", &[])?;
    let (name, [ours, theirs]) = regions.checked(section);
    section.add(
        "Each label's area, filled hull, solidity and greatest Feret diameter (ms)",
        "image | region_properties | regionprops_table",
        row![&name[..], Cell::time(ours, MS), Cell::time(theirs, MS)],
    );
    section.target("scikit-image / hullkit", theirs.over(ours), AtLeast(100.0));
    for race in contours {
        let (name, times @ [together, singly, theirs]) = race.checked(section);
        let cells = row![&name[..]].into_iter().chain(times.map(|time| Cell::time(time, MS)));
        let columns = "contours | convex_hulls | a loop of convex_hull | a loop of cv2.convexHull";
        section.add(
            "The vertices of the hull of each blob's contour (ms)",
            columns,
            cells.collect(),
        );
        section.target(
            &format!("OpenCV / convex_hulls, {name}"),
            theirs.over(together),
            AtLeast(2.0),
        );
        section.target(&format!("OpenCV / one by one, {name}"), theirs.over(singly), AtLeast(1.0));
    }
    section.note(format!("From Python, on one thread, against {versions}. The labels are int32."));
    Ok(())
}
