#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod error;
mod limits;
mod number;
mod read;
mod write;

pub use error::Error;
pub use hullkit;
pub use number::Number;
pub use read::{Chunk, Foreground, Grid, ReadOptions, Reader, SinkError};
pub use write::{Format, Record, Report, Sample};
