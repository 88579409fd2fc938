//! From a file to a dataset. The file is only ever read.

mod collect;
mod guess;
mod parse;
mod source;

pub use guess::{holds_a_grammar, open_document};

use super::bytes::Bytes;
use super::genome::Genome;
use super::records::Records;
use super::{Dataset, Kind, Label, Storage};
use crate::error::{Error, Result};
use crate::file_system::{FileSystem, file_label};
use crate::progress::Progress;
use crate::table::{self, RowReader, Table, numbers};
use collect::{Collected, collect};
use parse::{Purpose, RecordParser, text_of};
use source::PeekedFile;
use std::path::{Path, PathBuf};

/// What to read, and how.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// `-` is standard input.
    pub path: PathBuf,
    pub kind: Option<Kind>,
    pub columns: Vec<String>,
    pub genome: Option<PathBuf>,
    pub labels: Option<PathBuf>,
    pub skips_bad: bool,
    /// Whether values are names even if they look like numbers.
    pub reads_names: bool,
}

impl Request {
    pub fn of(path: &Path) -> Self {
        Self {
            path: path.into(),
            ..Self::default()
        }
    }

    pub fn name(&self) -> String {
        file_label(&self.path)
    }

    /// All the files that [`Self::load`] reads.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let others = self.genome.iter().chain(&self.labels);
        [&self.path].into_iter().chain(others).map(PathBuf::as_path)
    }

    /// Whether [`Self::load`] takes only a moment. Fails if the file cannot be opened or is empty.
    pub fn is_instant(&self, files: &dyn FileSystem) -> Result<bool> {
        if files.is_stream(&self.path) {
            return Ok(false);
        }
        Ok(
            self.kind_of(&PeekedFile::open(files, &self.path)?) == Kind::Bytes
                && self.labels.is_none(),
        )
    }

    fn kind_of(&self, source: &PeekedFile) -> Kind {
        self.kind.unwrap_or_else(|| guess::kind(self, &source.head))
    }

    /// The values of a file of bytes are estimates until [`Bytes::read_all`] has finished.
    pub fn load(&self, files: &dyn FileSystem, progress: &Progress) -> Result<Dataset> {
        let source = PeekedFile::open(files, &self.path)?;
        let mut dataset = match self.kind_of(&source) {
            Kind::Bytes => {
                let (file, length) = source.into_seekable(files, progress)?;
                let content = Storage::Bytes(Bytes::open(&self.name(), file, length)?);
                Dataset::new(&self.name(), Kind::Bytes, length.into(), content)
            }
            kind => self.records(files, source.into_input()?, kind, progress)?,
        };
        let chromosomes = dataset.genome.chromosomes.iter();
        dataset.labels = chromosomes
            .map(|one| Label {
                positions: one.positions(),
                name: one.name.clone(),
            })
            .collect();
        if let Some(path) = &self.labels {
            self.add_labels(files, path, &mut dataset, progress)?;
        }
        dataset
            .labels
            .sort_by_key(|label| std::cmp::Reverse(label.positions.end - label.positions.start));
        Ok(dataset)
    }

    fn records(
        &self,
        files: &dyn FileSystem,
        input: RowReader,
        kind: Kind,
        progress: &Progress,
    ) -> Result<Dataset> {
        let listed = self
            .genome
            .as_deref()
            .filter(|_| kind == Kind::Bed)
            .map(|path| read_genome(files, path))
            .transpose()?;
        let mut table = Table::new(input, 1)?;
        let purpose = if self.reads_names {
            Purpose::Names
        } else {
            Purpose::Values
        };
        let parser = RecordParser::new(&table, kind, &self.columns, purpose, listed.as_ref())?;
        let mut collected = collect(&mut table, &parser, self.skips_bad, progress)?;
        if collected.records.is_empty() {
            let reason = collected
                .skipped
                .map(|(_, first)| format!("; every line is bad, the first being {first}"));
            return Err(Error::Data(format!(
                "{} holds no records{}",
                table.input.name,
                reason.unwrap_or_default()
            )));
        }
        let genome = listed.unwrap_or_else(|| collected.lay_chromosomes_end_to_end());
        let Collected {
            records,
            names,
            has_ranges,
            skipped,
            ..
        } = collected;
        let records = Records::new(records, names.texts, has_ranges);
        let length = match (kind, kind.address_bits()) {
            (_, Some(bits)) => 1 << bits,
            (Kind::Bed, _) => genome.length().into(),
            _ => records
                .max_last(records.all.len())
                .map_or(1, |last| u128::from(last) + 1),
        };
        Ok(Dataset {
            genome,
            skipped,
            ..Dataset::new(&self.name(), kind, length, Storage::Records(records))
        })
    }

    fn add_labels(
        &self,
        files: &dyn FileSystem,
        path: &Path,
        dataset: &mut Dataset,
        progress: &Progress,
    ) -> Result<()> {
        let mut table = Table::new(RowReader::open(files, path)?, 1)?;
        let parser = RecordParser::new(
            &table,
            dataset.kind,
            &[],
            Purpose::Labels,
            Some(&dataset.genome),
        )?;
        let collected = collect(&mut table, &parser, self.skips_bad, progress)?;
        dataset
            .labels
            .extend(collected.records.iter().map(|record| Label {
                positions: record.first.into()..u128::from(record.last) + 1,
                name: if record.value.is_nan() {
                    String::new()
                } else {
                    collected.names.texts[record.value as usize].clone()
                },
            }));
        collect::add_skipped(&mut dataset.skipped, collected.skipped);
        Ok(())
    }
}

/// Reads rows that each give a chromosome's name and length.
fn read_genome(files: &dyn FileSystem, path: &Path) -> Result<Genome> {
    let mut table = Table::new(RowReader::open(files, path)?, 1)?;
    let mut genome = Genome::default();
    while let Some(chunk) = table.next_chunk()? {
        for row in chunk.rows() {
            let mut fields = row.fields(table.layout.separator);
            let name = text_of(fields.next().unwrap_or_default());
            let length = fields
                .next()
                .and_then(numbers::whole)
                .filter(|length| (1..1 << Genome::BASE_BITS).contains(length));
            let error = |what: &str| Err(table::line_error(&table.input.name, row.line, what));
            match length {
                None => return error("give a chromosome's name and its length"),
                Some(_) if genome.named(&name).is_some() => {
                    return error("this chromosome is listed twice");
                }
                Some(_) if genome.chromosomes.len() == collect::MAX_NAMES => {
                    return error("there are too many chromosomes");
                }
                Some(length) => genome.push(name.into(), length as u64),
            }
        }
    }
    if genome.chromosomes.is_empty() {
        Err(Error::Data(format!(
            "{} lists no chromosomes",
            table.input.name
        )))
    } else {
        Ok(genome)
    }
}
