//! The Arrow types of fixed width, and the NumPy dtypes with the same bytes.

use arrow_schema::{DataType, TimeUnit};

const UNITS: [(TimeUnit, &str); 4] = [
    (TimeUnit::Second, "s"),
    (TimeUnit::Millisecond, "ms"),
    (TimeUnit::Microsecond, "us"),
    (TimeUnit::Nanosecond, "ns"),
];

/// Each Arrow type with the dtype of its bytes, and the dtype that those stand for. Where two types
/// stand for one dtype, the first is written.
fn types() -> impl Iterator<Item = (DataType, &'static str, String)> {
    use DataType::*;
    let numbers = [
        (Float64, "float64"),
        (Float32, "float32"),
        (Float16, "float16"),
        (Int64, "int64"),
        (Int32, "int32"),
        (Int16, "int16"),
        (Int8, "int8"),
        (UInt64, "uint64"),
        (UInt32, "uint32"),
        (UInt16, "uint16"),
        (UInt8, "uint8"),
    ];
    let times = UNITS.into_iter().flat_map(|(unit, name)| {
        let of_day = if unit <= TimeUnit::Millisecond {
            (Time32(unit), "int32")
        } else {
            (Time64(unit), "int64")
        };
        [
            (Timestamp(unit, None), "int64", format!("datetime64[{name}]")),
            (Duration(unit), "int64", format!("timedelta64[{name}]")),
            (of_day.0, of_day.1, format!("timedelta64[{name}]")),
        ]
    });
    let dates =
        [(Date32, "int32", "datetime64[D]".into()), (Date64, "int64", "datetime64[ms]".into())];
    numbers.into_iter().map(|(arrow, name)| (arrow, name, name.into())).chain(times).chain(dates)
}

/// The dtype of an Arrow type's bytes, and the one that they stand for.
pub fn dtypes_of(data_type: &DataType) -> Option<(&'static str, String)> {
    let without_zone = match data_type {
        DataType::Timestamp(unit, _) => DataType::Timestamp(*unit, None),
        other => other.clone(),
    };
    types().find(|entry| entry.0 == without_zone).map(|(_, stored, meant)| (stored, meant))
}

/// The Arrow type for a dtype, and the dtype of its bytes.
pub fn arrow_type_of(dtype: &str) -> Option<(DataType, &'static str)> {
    types().find(|entry| entry.2 == dtype).map(|(arrow, stored, _)| (arrow, stored))
}
