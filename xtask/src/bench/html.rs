//! The report: one page, with its plots inside it.

use anyhow::Result;

use super::results::{Results, Table};

const STYLE: &str = "
body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; max-width: 1150px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 2em; border-bottom: 1px solid #ccc }
.table { overflow-x: auto; margin: 1.2em 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
caption { text-align: left; font-weight: 600; white-space: nowrap; padding-bottom: .3em }
th, td { padding: .2em .8em; text-align: right; border-bottom: 1px solid #e4e4e4 }
th:first-child, td:first-child { text-align: left }
.good { color: #00694a } .bad { color: #b03a00; font-weight: 600 }
svg { max-width: 100%; height: auto; display: block; margin: 1em 0 }
";

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn table(table: &Table) -> String {
    let cell = |text: &str| {
        let class = match text {
            "reproduced" | "met" | "rejected" => "good",
            "differs" | "missed" | "not rejected" => "bad",
            _ if text.contains("wrong") => "bad",
            _ => "",
        };
        format!(r#"<td class="{class}">{}</td>"#, escaped(text))
    };
    let head: String =
        table.columns.iter().map(|name| format!("<th>{}</th>", escaped(name))).collect();
    let rows: String = table
        .rows
        .iter()
        .map(|row| {
            format!("<tr>{}</tr>\n", row.iter().map(|each| cell(&each.text)).collect::<String>())
        })
        .collect();
    format!(
        "<div class=\"table\"><table><caption>{}</caption><tr>{head}</tr>\n{rows}</table></div>\n",
        escaped(&table.title)
    )
}

pub fn report(results: &Results) -> Result<String> {
    let mut page = format!(
        "<!doctype html><html lang=\"en\"><meta charset=\"utf-8\"><title>hullkit benchmarks</title><style>{STYLE}</style>\n"
    );
    page +=
        &format!("<h1>hullkit benchmarks</h1><p>{}.</p>\n", escaped(&results.setting.to_string()));
    page += "<p>Times are medians of interleaved runs, ± half the interquartile range.</p><ul>\n";
    page.extend(results.sections.iter().map(|section| {
        format!("<li><a href=\"#{}\">{}</a>\n", section.name, escaped(&section.title))
    }));
    page += "</ul>\n";
    for section in &results.sections {
        page += &format!("<h2 id=\"{}\">{}</h2>\n", section.name, escaped(&section.title));
        page.extend(section.ordered_tables().into_iter().map(table));
        page.extend(section.notes.iter().map(|note| format!("<p>{}</p>\n", escaped(note))));
        for plot in &section.plots {
            page += &plot.svg()?;
        }
    }
    Ok(page)
}
