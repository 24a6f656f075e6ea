//! The published algorithms, one to a file. They are here to be studied and compared, and the engine uses none of them.

mod chan;
mod checked;
mod column;
mod graham;
mod heap;
mod jarvis;
mod melkman;
mod monotone_chain;
mod quickhull;
mod rank;

pub use chan::chan;
pub use column::column;
pub use graham::graham;
pub use heap::heap;
pub use jarvis::jarvis;
pub use melkman::{Melkman, chain_hull, melkman};
pub use monotone_chain::monotone_chain;
pub use quickhull::quickhull;
pub use rank::rank;
