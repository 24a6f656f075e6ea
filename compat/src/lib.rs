//! The tests are in each release's folder. This library only makes the README's example a test.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
