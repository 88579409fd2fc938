//! Segments as CSV, streamed.

use super::selection::Selection;
use crate::figure::tree::Part;
use crate::progress::Progress;
use std::io::{self, Write};

pub const MAX_ROWS: u128 = 1_100_000_000;
pub const BYTES_PER_ROW: u32 = 40;

/// Writes the shortest text that reads back as the same number. Whole numbers get no point.
pub fn write_number(out: &mut impl Write, number: f64) -> io::Result<()> {
    let whole = number as i64;
    if whole as f64 == number && whole.unsigned_abs() < 1 << 53 {
        out.write_all(itoa::Buffer::new().format(whole).as_bytes())
    } else {
        write!(out, "{number}")
    }
}

/// Writes `index,x,y` or `index,x,y,z`, without ending the line.
pub fn write_point(out: &mut impl Write, index: u128, coordinates: &[f64]) -> io::Result<()> {
    out.write_all(itoa::Buffer::new().format(index).as_bytes())?;
    for &coordinate in coordinates {
        out.write_all(b",")?;
        write_number(out, coordinate)?;
    }
    Ok(())
}

pub fn write(selection: &Selection, progress: &Progress, out: &mut impl Write) -> io::Result<()> {
    let dimensions = selection.figure.dimensions();
    writeln!(
        out,
        "{}",
        if dimensions == 2 {
            "x1,y1,x2,y2,level"
        } else {
            "x1,y1,z1,x2,y2,z2,level"
        }
    )?;
    selection.for_each(progress, |_, part| {
        let Part::Stroke(stroke) = part else {
            return Ok(());
        };
        for end in [stroke.from, stroke.to] {
            for axis in 0..dimensions {
                write_number(out, end[axis])?;
                out.write_all(b",")?;
            }
        }
        write_number(out, stroke.pen.level.into())?;
        out.write_all(b"\n")
    })
}
