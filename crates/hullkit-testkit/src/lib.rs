//! What hullkit's tests and benchmarks share. It borrows types from the product, and no arithmetic.

pub mod corpus;
pub mod distance;
pub mod globe;
pub mod growth;
pub mod hard;
pub mod heap;
pub mod operations;
pub mod oracle;
pub mod rational;
pub mod shapes;

mod check;
mod scalar;
mod shrink;

pub use check::{assert_hull, check_hull};
pub use fastrand::Rng;
pub use scalar::Scalar;
pub use shrink::shrink;

use hullkit_geom::Collinear;

/// Both collinear policies.
pub const POLICIES: [Collinear; 2] = [Collinear::Drop, Collinear::Keep];

/// Calls a generic function once for each coordinate type: `for_each_coord!(test(arguments))`.
#[macro_export]
macro_rules! for_each_coord {
    ($function:ident($($argument:expr),*)) => {{
        $function::<f64>($($argument),*);
        $function::<f32>($($argument),*);
        $crate::for_each_integer!($function($($argument),*));
    }};
}

/// [`for_each_coord`] for the integer types alone.
#[macro_export]
macro_rules! for_each_integer {
    ($function:ident($($argument:expr),*)) => {{
        $function::<i64>($($argument),*);
        $function::<i32>($($argument),*);
        $function::<i16>($($argument),*);
        $function::<u32>($($argument),*);
        $function::<u16>($($argument),*);
    }};
}
