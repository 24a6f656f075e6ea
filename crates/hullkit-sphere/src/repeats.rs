//! Drops repeated points. The sieve keeps every repeat of a vertex, and each would then cost trigonometry and a tie
//! in the sort.

use foldhash::HashMap;
use hullkit_geom::internal::Site;

/// Each distinct point once, with its lowest id, in the order in which they first come.
pub(crate) fn distinct(sites: impl Iterator<Item = Site<f64>>) -> Vec<Site<f64>> {
    let (mut kept, mut positions) = (Vec::<Site<f64>>::new(), HashMap::<_, usize>::default());
    for site in sites {
        let key = (site.xy[0].to_bits(), site.xy[1].to_bits());
        match positions.get(&key) {
            Some(&at) if site.id < kept[at].id => kept[at] = site,
            Some(_) => {}
            None => {
                positions.insert(key, kept.len());
                kept.push(site);
            }
        }
    }
    kept
}
