//! CSV rows of consecutive cells. Neighbouring rows share all but their last digits, so those come from a table
//! and the leading ones are kept as text.

use std::sync::LazyLock;

const TABLE_SIZE: u64 = 10_000;
/// Longer than any row. Offsets are taken modulo this, which removes their bounds checks.
const MAX_ROW_BYTES: usize = 64;
/// Leaves room for fixed-size copies that overshoot the row.
const ROW_ROOM: usize = MAX_ROW_BYTES + 16;

static FOUR_DIGITS: LazyLock<Vec<[u8; 4]>> = LazyLock::new(|| {
    (0..TABLE_SIZE)
        .map(|n| [1000, 100, 10, 1].map(|place| b'0' + (n / place % 10) as u8))
        .collect()
});

/// One column: the block of 10,000 values that it was last in, and that block's leading digits.
#[derive(Clone, Copy, Default)]
struct Column {
    base: u64,
    leading: [u8; 16],
    length: usize,
}

impl Column {
    /// Returns the position after the number.
    #[inline(always)]
    fn write(
        &mut self,
        value: u64,
        digits: &[[u8; 4]],
        row: &mut [u8; ROW_ROOM],
        at: usize,
    ) -> usize {
        if value.wrapping_sub(self.base) >= TABLE_SIZE {
            *self = Self::of_block(value / TABLE_SIZE);
        }
        let low = u32::from_le_bytes(digits[(value - self.base) as usize]);
        let zeros = if self.length == 0 {
            ((low ^ 0x3030_3030) | 1 << 24).trailing_zeros() / 8
        } else {
            0
        };
        row[at % MAX_ROW_BYTES..][..16].copy_from_slice(&self.leading);
        row[(at + self.length) % MAX_ROW_BYTES..][..4]
            .copy_from_slice(&(low >> (8 * zeros)).to_le_bytes());
        at + self.length + 4 - zeros as usize
    }

    #[cold]
    fn of_block(block: u64) -> Self {
        let mut buffer = itoa::Buffer::new();
        let text = if block == 0 { "" } else { buffer.format(block) };
        let mut leading = [0; 16];
        leading[..text.len()].copy_from_slice(text.as_bytes());
        Self {
            base: block * TABLE_SIZE,
            leading,
            length: text.len(),
        }
    }
}

pub struct RowFormatter {
    index: u64,
    columns: [Column; 4],
    text: Vec<u8>,
}

impl RowFormatter {
    pub fn starting_at(index: u64) -> Self {
        Self {
            index,
            columns: Default::default(),
            text: Vec::new(),
        }
    }

    /// Formats the rows of the next cells.
    pub fn format<const D: usize>(&mut self, cells: &[[u32; D]]) -> &[u8] {
        self.text
            .resize(self.text.len().max(cells.len() * ROW_ROOM), 0);
        // The state is copied to locals, so that the compiler knows that writing the text cannot change it.
        let (digits, text, mut end) = (&FOUR_DIGITS[..], &mut self.text[..], 0);
        let (mut columns, mut index) = (self.columns, self.index);
        for cell in cells {
            let row = text[end..]
                .first_chunk_mut()
                .expect("there is room for every row");
            let mut at = columns[3].write(index, digits, row, 0);
            for (column, &coordinate) in columns.iter_mut().zip(cell) {
                row[at % MAX_ROW_BYTES] = b',';
                at = column.write(coordinate.into(), digits, row, at + 1);
            }
            row[at % MAX_ROW_BYTES] = b'\n';
            end += at + 1;
            index = index.wrapping_add(1);
        }
        (self.columns, self.index) = (columns, index);
        &text[..end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_read_as_the_standard_formatter_writes_them() {
        let cells = [
            [0, 9, 10],
            [9_999, 10_000, 100],
            [10_001, 999, u32::MAX],
            [1_000, 0, 20_000],
        ];
        for first in [0, 9_998, 99_999_998, u64::MAX - 3] {
            let expected: String = cells
                .iter()
                .enumerate()
                .map(|(i, [x, y, z])| format!("{},{x},{y},{z}\n", first + i as u64))
                .collect();
            assert_eq!(
                RowFormatter::starting_at(first).format(&cells),
                expected.as_bytes()
            );
        }
    }
}
