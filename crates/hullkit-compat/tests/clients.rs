//! Every release's Rust client. They share one test binary, so generic code is compiled once.

#[path = "../0.1/client.rs"]
mod release_0_1;
#[path = "../0.2/client.rs"]
mod release_0_2;
