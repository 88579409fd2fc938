//! The text that appears when the pointer rests on a block of a map.

use crate::data::{Dataset, Positions, Show, Value};
use crate::error::{grouped, printable};
use crate::figure::grid::Block;
use crate::view::map::Map;

pub struct Readout {
    pub position: String,
    pub details: String,
    /// A hex dump, for a file of bytes. Each piece of its text comes with whether it belongs to the block.
    pub dump: Vec<(String, bool)>,
}

fn within_the_domain(map: &Map, block: Block) -> Positions {
    let Positions { start, end } = map.positions(block);
    start..end.min(map.chart.dataset.length).max(start + 1)
}

pub fn position_of(map: &Map, block: Block) -> String {
    printable(
        &map.chart
            .dataset
            .notation()
            .write(within_the_domain(map, block)),
    )
}

impl Readout {
    pub fn of(map: &Map, block: Block) -> Self {
        let dataset = &map.chart.dataset;
        let show = map.chart.show();
        let positions = map.positions(block);
        let value = match dataset.value(show, positions.clone()) {
            Value::None => "no data".into(),
            Value::Number(bits) if show == Show::Entropy && bits.fract() != 0.0 => {
                format!("entropy {bits:.2} bits")
            }
            Value::Number(number) if number.fract() == 0.0 && number.abs() < 1e16 => {
                let sign = if number < 0.0 { "-" } else { "" };
                format!("{show} {sign}{}", grouped(number.abs()))
            }
            // These are the fewest digits that give the number, with an exponent if it needs one.
            Value::Number(number) => format!("{show} {number:?}"),
            Value::Classes(mix) if mix.fractions[usize::from(mix.commonest)] < u8::MAX => {
                let fraction =
                    f64::from(mix.fractions[usize::from(mix.commonest)]) / f64::from(u8::MAX);
                format!(
                    "{:.0}% {}",
                    100.0 * fraction,
                    dataset.caption(Value::Classes(mix))
                )
            }
            name => dataset.caption(name),
        };
        let holds_it = |label: &&crate::data::Label| {
            label.positions.contains(&positions.start)
                && dataset.genome.named(&label.name).is_none()
        };
        let label = dataset
            .labels
            .iter()
            .rfind(holds_it)
            .map(|label| format!("  ·  {}", label.name));
        let offset = dataset
            .bytes()
            .map(|_| format!("offset {}  ·  ", grouped(positions.start)));
        Self {
            position: position_of(map, block),
            details: printable(&(offset.unwrap_or_default() + &value + &label.unwrap_or_default())),
            dump: hex_dump(dataset, positions).unwrap_or_default(),
        }
    }
}

/// Dumps the row that holds a block's first byte, and a few after it.
fn hex_dump(dataset: &Dataset, block: Positions) -> Option<Vec<(String, bool)>> {
    const ROW: usize = 8;
    const ROWS: u64 = 4;
    let start = (block.start - block.start % ROW as u128) as u64;
    let bytes = dataset
        .bytes()?
        .read(start..start + ROWS * ROW as u64)
        .ok()?;
    let mut pieces = Vec::new();
    for (first, row) in (start..).step_by(ROW).zip(bytes.chunks(ROW)) {
        let spelled = |spell: fn(u8) -> String| {
            let block = &block;
            (first..)
                .zip(row)
                .map(move |(at, &byte)| (spell(byte), block.contains(&at.into())))
        };
        pieces.push((format!("\n{first:08x} "), false));
        pieces.extend(spelled(|byte| format!(" {byte:02x}")));
        pieces.push(("   ".repeat(ROW - row.len()) + "  ", false));
        pieces.extend(spelled(|byte| match byte {
            b' '..=b'~' => char::from(byte).into(),
            _ => ".".into(),
        }));
    }
    Some(pieces)
}
