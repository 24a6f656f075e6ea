//! Reading from memory.

use hullkit_io::{Number, ReadOptions, Reader};

/// Each point with its group's name and its row, and then the warnings.
pub type Read<T> = (Vec<(String, u64, [T; 2])>, Vec<String>);

pub fn read_as<T: Number>(bytes: &[u8], options: ReadOptions) -> Result<Read<T>, String> {
    let (mut reader, mut rows) = (Reader::<T>::new(options), Vec::new());
    let outcome = reader.read("file", bytes, |chunk| {
        rows.extend(
            (chunk.first_row()..)
                .zip(chunk.points())
                .map(|(row, &point)| (chunk.group(), row, point)),
        );
        Ok(())
    });
    outcome.map_err(|error| error.to_string())?;
    let name = |group: usize| reader.groups().get(group).cloned().unwrap_or_default();
    Ok((
        rows.into_iter().map(|(group, row, point)| (name(group), row, point)).collect(),
        reader.warnings(),
    ))
}

pub fn points(bytes: impl AsRef<[u8]>) -> Result<Vec<[f64; 2]>, String> {
    Ok(read_as(bytes.as_ref(), ReadOptions::new())?.0.into_iter().map(|row| row.2).collect())
}

#[track_caller]
pub fn assert_refused<V: std::fmt::Debug>(outcome: Result<V, String>, words: &[&str]) {
    let message = outcome.unwrap_err();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}
