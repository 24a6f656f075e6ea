//! Running the binary.

use std::io::Write;
use std::process::{Command, Stdio};

pub struct Outcome {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Outcome {
    #[track_caller]
    pub fn json(&self) -> Vec<serde_json::Value> {
        assert_eq!(self.status, Some(0), "{}", self.err);
        serde_json::from_str(&self.out).unwrap()
    }
}

/// The command with some files, and flags separated by spaces.
pub fn command(files: &[&std::path::Path], flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hullkit"));
    command
        .args(files)
        .args(flags.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub fn hullkit(files: &[&std::path::Path], flags: &str, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command(files, flags).spawn().unwrap();
    // It may refuse before it has read everything.
    child.stdin.take().unwrap().write_all(input.as_ref()).ok();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}
