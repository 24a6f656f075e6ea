//! Makes a failing case small enough to read.

/// Drops ever shorter stretches of `items` for as long as `fails` holds. No single item can be
/// dropped from the result.
pub fn shrink<E: Clone>(mut items: Vec<E>, fails: impl Fn(&[E]) -> bool) -> Vec<E> {
    let mut stretch = items.len().div_ceil(2).max(1);
    loop {
        let (before, mut start) = (items.len(), 0);
        while start < items.len() {
            let rest = [&items[..start], &items[items.len().min(start + stretch)..]].concat();
            if fails(&rest) { items = rest } else { start += stretch }
        }
        if stretch == 1 && items.len() == before {
            return items;
        }
        stretch = stretch.div_ceil(2);
    }
}

#[test]
fn it_keeps_only_what_the_failure_needs() {
    let fails = |items: &[u32]| items.contains(&17) && items.contains(&4711);
    assert_eq!(shrink((0..10_000).collect(), fails), [17, 4711]);
}
