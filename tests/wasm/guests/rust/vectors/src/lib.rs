//! Ordinary Rust, which allocates and can panic.

/// Of the running totals of the readings that are not 0, the one at `position`.
#[unsafe(no_mangle)]
pub extern "C" fn vectors(readings: &[u16; 6], position: usize) -> u16 {
    let mut totals = Vec::new();
    let mut total: u16 = 0;
    for &reading in readings {
        total = total.checked_add(reading).expect("the total fits");
        totals.push(total);
    }
    // Its length depends on the input, so it must not have to grow.
    let mut kept = Vec::with_capacity(totals.len());
    for (&total, &reading) in totals.iter().zip(readings) {
        if reading != 0 {
            kept.push(total);
        }
    }
    kept[position]
}
