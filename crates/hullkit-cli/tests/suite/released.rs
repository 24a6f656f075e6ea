//! What a release's commands printed, they still print. Messages on standard error may be reworded.

use std::fs;
use std::io::Write;
use std::path::Path;

use crate::common::command;

/// Runs a recorded line, and returns its output and exit status in the record's form. A line may pipe one
/// command into the next, read a file with `<`, or write one with `-o`.
fn transcript(line: &str, inputs: &Path) -> String {
    let scratch = tempfile::tempdir().unwrap();
    let (mut piped, mut status) = (Vec::new(), 0);
    for stage in line.split(" | hullkit ") {
        let (arguments, input) = match stage.split_once(" < ") {
            Some((arguments, name)) => (arguments, fs::read(inputs.join(name)).unwrap()),
            None => (stage, piped),
        };
        let (mut command, mut previous) = (command(&[], ""), "");
        for word in arguments.split(' ') {
            // The release's folder is never written to.
            command.arg(if previous == "-o" { scratch.path().join(word) } else { word.into() });
            previous = word;
        }
        let mut child = command.current_dir(inputs).spawn().unwrap();
        // It may refuse before it has read everything.
        child.stdin.take().unwrap().write_all(&input).ok();
        let output = child.wait_with_output().unwrap();
        (piped, status) = (output.stdout, output.status.code().unwrap());
    }
    let mut text = String::from_utf8(piped).unwrap();
    for file in fs::read_dir(scratch.path()).unwrap().map(Result::unwrap) {
        let content = fs::read_to_string(file.path()).unwrap();
        text += &format!("[file {}]\n{content}", file.file_name().display());
    }
    format!("{text}[exit {status}]\n")
}

fn replay(release: &str, commands: usize) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../hullkit-compat").join(release);
    let recorded = fs::read_to_string(folder.join("command-line.txt")).unwrap();
    let entries: Vec<_> = recorded.split("$ hullkit ").skip(1).collect();
    assert_eq!(entries.len(), commands);
    for entry in entries {
        let (line, expected) = entry.split_once('\n').unwrap();
        assert_eq!(transcript(line, &folder.join("inputs")), expected, "hullkit {line}");
    }
}

#[test]
fn the_commands_of_release_0_1() {
    replay("0.1", 31);
}

#[test]
fn the_commands_of_release_0_2() {
    replay("0.2", 125);
}
