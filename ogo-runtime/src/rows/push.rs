//! Adding a row to a vector.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// As [`Vec::push`]. That drops its item if the vector cannot grow, for which a row with a destructor would be built in
/// memory and then copied, which stalls the processor. This leaks the row instead.
#[inline(always)]
pub(crate) fn push<Row>(rows: &mut Vec<Row>, row: Row) {
    #[cold]
    #[inline(never)]
    fn grow<Row>(rows: &mut Vec<Row>) {
        // The smallest steps of growth cost more than the memory is worth.
        rows.reserve((512 / size_of::<Row>().max(1)).clamp(2, 32));
    }
    let row = ManuallyDrop::new(row);
    while rows.len() == rows.capacity() {
        grow(rows);
    }
    rows.push(ManuallyDrop::into_inner(row));
}
