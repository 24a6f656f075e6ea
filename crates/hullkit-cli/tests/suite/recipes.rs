//! The commands of `docs/recipes.md`, as they stand there.

use std::path::Path;

use crate::common::command;

#[test]
fn each_command_does_its_job() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let (page, folder) = (
        std::fs::read_to_string(root.join("docs/recipes.md")).unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let run = |flags: &str| {
        let output = command(&[], flags).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{flags}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    std::fs::create_dir(folder.path().join("docs")).unwrap();
    write("docs/fixes.csv", &std::fs::read_to_string(root.join("docs/fixes.csv")).unwrap());
    write(
        "roofs.geojson",
        r#"{"type":"Polygon","coordinates":[[[0,0],[8,6],[5,10],[1,7],[2.5,5],[-1.5,2],[0,0]]]}"#,
    );
    write("trips.csv", "zone,wkt\n7,POINT(0 0)\n7,POINT(4 0)\n7,POINT(0 3)\n9,POINT(5 5)\n");
    run("trips.csv --each -o trips.parquet");

    let commands = page.split(['\n', '`']).filter_map(|part| part.strip_prefix("hullkit "));
    let [table, map, _, _] = Vec::from_iter(commands.map(run)).try_into().unwrap();
    assert_eq!([table.lines().count(), map.matches("\"Polygon\"").count()], [7, 3]);
    assert!(run("boxes.geojson --summary").contains(",4,50"));
    assert!(run("zones.parquet --each --summary").contains(",3,6,12,"));
}
