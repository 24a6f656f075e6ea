//! What a release's commands printed, they still print. Messages on standard error may be reworded.

use std::path::Path;

use crate::common::command;

#[test]
fn the_commands_of_release_0_1() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../compat/0.1");
    let recorded = std::fs::read_to_string(folder.join("command-line.txt")).unwrap();
    let entries: Vec<_> = recorded.split("$ hullkit ").skip(1).collect();
    assert_eq!(entries.len(), 31);
    for entry in entries {
        let (arguments, expected) = entry.split_once('\n').unwrap();
        let output = command(&[], arguments).current_dir(folder.join("inputs")).output().unwrap();
        let (out, status) = (String::from_utf8(output.stdout).unwrap(), output.status.code());
        assert_eq!(format!("{out}[exit {}]\n", status.unwrap()), expected, "hullkit {arguments}");
    }
}
