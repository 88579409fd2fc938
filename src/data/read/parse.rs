//! From a row to a record.

use super::format::Format;
use super::position::PositionReader;
use super::reading::{Counting, Reading};
use crate::data::Kind;
use crate::data::genome::Genome;
use crate::data::notation::{dotted, prefix_of_mask};
use crate::table::{BadRow, Remark, Role, Row, TableLayout, numbers, quoted, text_of};

pub enum Parsed<'a> {
    Record(RawRecord<'a>),
    /// A valid row that is not drawn.
    LeftOut(Option<Remark>),
}

#[derive(Default)]
pub struct RawRecord<'a> {
    /// Set if `ends` are still relative to this chromosome's start, and empty otherwise.
    pub chromosome: &'a [u8],
    pub ends: [u64; 2],
    pub is_range: bool,
    pub was_empty: bool,
    /// Empty if the row has no value.
    pub value: &'a [u8],
}

/// The cells of a row that have a role. One that the row lacks is empty.
#[derive(Default)]
struct Cells<'a> {
    chromosome: &'a [u8],
    position: &'a [u8],
    extent: &'a [u8],
    value: &'a [u8],
}

pub struct RecordParser<'a> {
    pub reading: &'a Reading,
    pub layout: &'a TableLayout,
    genome: Option<&'a Genome>,
    /// Labels that lie outside the genome are dropped.
    reads_labels: bool,
    /// The roles in the order of their columns.
    roles: Vec<(usize, Role)>,
    extent: Option<Role>,
    pub numbers_rows: bool,
    /// Whether a row may be an IPv4 address and nothing else, which is the commonest and the longest kind of file.
    has_bare_addresses: bool,
}

impl<'a> RecordParser<'a> {
    pub fn new(
        reading: &'a Reading,
        layout: &'a TableLayout,
        genome: Option<&'a Genome>,
        reads_labels: bool,
    ) -> Self {
        let mut roles = Vec::from_iter(reading.columns.iter().map(|(role, column)| (column, role)));
        roles.sort_unstable();
        Self {
            reading,
            layout,
            genome,
            reads_labels,
            has_bare_addresses: reading.kind == Kind::Ipv4 && roles == [(0, Role::Position)],
            roles,
            extent: reading.columns.extent().map(|(role, _)| role),
            numbers_rows: !reading.columns.has(Role::Position),
        }
    }

    #[inline(always)]
    pub fn parse<'r>(&self, row: &Row<'r>) -> Result<Parsed<'r>, BadRow> {
        if self.has_bare_addresses
            && let Some(address) = dotted(row.text)
        {
            return Ok(Parsed::Record(RawRecord {
                ends: [address; 2],
                ..RawRecord::default()
            }));
        }
        self.parse_fields(row)
    }

    fn parse_fields<'r>(&self, row: &Row<'r>) -> Result<Parsed<'r>, BadRow> {
        if self.layout.is_comment(row) {
            return Ok(Parsed::LeftOut(Some(Remark::Comment)));
        }
        if row.is_a_preamble() {
            return Ok(Parsed::LeftOut(None));
        }
        if self.reading.format == Some(Format::Gff) && is_a_sequence(row) {
            return Ok(Parsed::LeftOut(Some(Remark::Sequence)));
        }
        let cells = self.cells(row)?;
        match self.reading.kind {
            _ if self.numbers_rows => Ok(Parsed::Record(RawRecord {
                value: cells.value,
                ..RawRecord::default()
            })),
            Kind::Bed => self.interval(cells),
            _ => self.range(cells),
        }
    }

    #[inline]
    fn cells<'r>(&self, row: &Row<'r>) -> Result<Cells<'r>, BadRow> {
        let mut cells = Cells::default();
        let (mut fields, mut next, mut field) = (self.layout.fields(row), 0, None);
        for &(column, role) in &self.roles {
            if column >= next {
                (field, next) = (fields.nth(column - next), column + 1);
            }
            let Some(field) = field else {
                if role == Role::Position {
                    return Err(BadRow::stray(format!("there is no column {}", column + 1)));
                }
                continue;
            };
            match role {
                Role::Chromosome => cells.chromosome = field,
                Role::Position => cells.position = field,
                Role::Value
                    if self.reading.has_long_names
                        && self.reading.values.is_none()
                        && fields.next().is_some() =>
                {
                    cells.value = row
                        .without_trailing_comment(self.layout.separator)
                        .rest_from(field)
                }
                Role::Value => cells.value = field,
                _ => cells.extent = field,
            }
        }
        self.layout.check_width(fields, next)?;
        Ok(cells)
    }

    #[inline]
    fn range<'r>(&self, cells: Cells<'r>) -> Result<Parsed<'r>, BadRow> {
        let reader = self.reading.positions;
        let Some([first, mut last]) = reader.ends(cells.position) else {
            if reader.is_of_other_family(cells.position) {
                return Ok(Parsed::LeftOut(Some(Remark::OtherFamily)));
            }
            return Err(numbers::complaint(cells.position, reader.wanted()));
        };
        let (mut first, mut was_empty) = (first, false);
        let extent = cells.extent;
        let block = |prefix: Option<u32>, wanted: &str| {
            let block = prefix.and_then(|prefix| reader.kind.block(first, prefix));
            block.ok_or_else(|| BadRow::from(format!("{} is not {wanted}", quoted(extent))))
        };
        match self.extent {
            None => {}
            Some(Role::Last) if extent.is_empty() => {}
            Some(Role::Last) => {
                last = reader
                    .single(extent)
                    .ok_or_else(|| numbers::complaint(extent, reader.wanted()))?
            }
            Some(Role::Mask) => [first, last] = block(prefix_of_mask(extent), "a netmask")?,
            Some(Role::Prefix) => {
                let digits = extent.strip_prefix(b"/").unwrap_or(extent);
                [first, last] = block(
                    numbers::whole(digits).and_then(|prefix| prefix.try_into().ok()),
                    "a prefix length",
                )?
            }
            Some(_) => {
                let length = self.length(extent)?;
                let max = if reader.kind == Kind::Ipv4 {
                    u32::MAX.into()
                } else {
                    u64::MAX
                };
                let end = first
                    .checked_add(length.saturating_sub(1))
                    .filter(|&last| last <= max);
                (last, was_empty) = (
                    end.ok_or("this range ends past the last position")?,
                    length == 0,
                );
            }
        }
        if first > last {
            return Err("this range ends before it starts".into());
        }
        Ok(Parsed::Record(RawRecord {
            chromosome: &[],
            ends: [first, last],
            is_range: self.extent.is_some() || first < last,
            was_empty,
            value: cells.value,
        }))
    }

    fn length(&self, field: &[u8]) -> Result<u64, BadRow> {
        let reader = PositionReader {
            kind: Kind::Table,
            ..self.reading.positions
        };
        reader
            .single(field)
            .ok_or_else(|| format!("{} is not a length", quoted(field)).into())
    }

    /// The first base from 0, and the one after the last.
    #[inline]
    fn bases(&self, cells: &Cells) -> Result<[u64; 2], BadRow> {
        let lowest = u64::from(self.reading.counting == Counting::FromOne);
        let base = |field: &[u8]| {
            let base = self
                .reading
                .positions
                .single(field)
                .filter(|base| (lowest..1 << Genome::BASE_BITS).contains(base));
            base.ok_or_else(|| {
                numbers::complaint(
                    field,
                    &format!("a base from {lowest} to 2^{}", Genome::BASE_BITS),
                )
            })
        };
        if cells.chromosome.is_empty() || self.extent.is_some() && cells.extent.is_empty() {
            return Err(BadRow::stray("BED needs a chromosome, a start and an end"));
        }
        let start = base(cells.position)? - lowest;
        let end = match self.extent {
            None => start + 1,
            Some(Role::Last) => base(cells.extent)?,
            Some(_) => start.saturating_add(self.length(cells.extent)?),
        };
        if end < start {
            Err("this interval ends before it starts".into())
        } else if end >= 1 << Genome::BASE_BITS {
            Err(format!("this interval ends past base 2^{}", Genome::BASE_BITS).into())
        } else {
            Ok([start, end])
        }
    }

    fn interval<'r>(&self, cells: Cells<'r>) -> Result<Parsed<'r>, BadRow> {
        let [mut start, mut end] = self.bases(&cells)?;
        let mut chromosome = cells.chromosome;
        let mut offset = 0;
        if let Some(genome) = self.genome {
            let known = match genome.named(&text_of(chromosome)) {
                Some(known) if self.reads_labels && start >= known.length => None,
                Some(known) if end > known.length && !self.reads_labels => {
                    let (name, length) = (quoted(chromosome), known.length);
                    return Err(format!(
                        "{name} ends at {length}, before {end}; the genome may be another assembly"
                    )
                    .into());
                }
                None if !self.reads_labels => {
                    return Err(BadRow::stray(format!(
                        "the genome has no chromosome {}",
                        quoted(chromosome)
                    )));
                }
                known => known,
            };
            let Some(known) = known else {
                return Ok(Parsed::LeftOut(None));
            };
            end = end.min(known.length);
            // An empty interval may lie after the last base.
            start = start.min(known.length - 1);
            (chromosome, offset) = (&[], known.start);
        }
        Ok(Parsed::Record(RawRecord {
            chromosome,
            ends: [offset + start, offset + end.max(start + 1) - 1],
            is_range: self.extent.is_some(),
            was_empty: start == end,
            value: cells.value,
        }))
    }
}

/// A GFF file may end with its sequences in FASTA.
fn is_a_sequence(row: &Row) -> bool {
    row.text.starts_with(b">")
        || row
            .text
            .iter()
            .all(|byte| byte.is_ascii_alphabetic() || *byte == b'*')
}
