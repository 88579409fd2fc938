//! From a file to a dataset. The file is only ever read.

mod collect;
mod format;
mod grammar_files;
mod parse;
mod position;
mod reading;
mod roles;
mod rows;
mod source;

pub use grammar_files::{holds_a_grammar, open_document};
pub use rows::Preview;

use super::bytes::Bytes;
use super::genome::Genome;
use super::records::Records;
use super::{Choices, Dataset, Kind, Label, Report, Storage};
use crate::error::{Error, Result, counted};
use crate::file_system::{FileSystem, file_label};
use crate::progress::Progress;
use crate::table::{self, Columns, Remark, Role, RowReader, Top, numbers, text_of};
use format::Foreign;
use reading::Reading;
use rows::RowFile;
use source::PeekedFile;
use std::path::{Path, PathBuf};

/// What the first bytes of a file show.
enum FirstLook {
    /// The warning says why a file that may have been meant as records is not read so.
    Bytes {
        warning: Option<String>,
        preview: Option<Preview>,
    },
    /// The kind is `None` if it is in doubt.
    Records(Option<Kind>),
}

/// What to read, and how.
#[derive(Clone, Debug, Default, PartialEq)]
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
        let look = self.first_look(&PeekedFile::open(files, &self.path)?);
        Ok(matches!(look, FirstLook::Bytes { preview: None, .. }) && self.labels.is_none())
    }

    fn first_look(&self, source: &PeekedFile) -> FirstLook {
        let bytes = |warning, preview| FirstLook::Bytes { warning, preview };
        match self.kind {
            Some(Kind::Bytes) => return bytes(None, None),
            None if self.columns.is_empty() => {}
            kind => return FirstLook::Records(kind),
        }
        let text = source.decoded_head();
        if let Some(foreign) = Foreign::marked(&self.path, &text) {
            return bytes(Some(foreign.warning(&self.name())), None);
        }
        if self.genome.is_some() {
            return FirstLook::Records(Some(Kind::Bed));
        }
        let by_extension =
            Foreign::by_extension(&self.path).map(|foreign| foreign.warning(&self.name()));
        let Some(file) = source::rows_of(text).and_then(|input| RowFile::open(input, self).ok())
        else {
            return bytes(by_extension, None);
        };
        match file.decide() {
            Ok(Err(doubt)) if !doubt.fits_a_kind && !file.has_a_format() => {
                let preview = file.preview(Err(&doubt));
                let warning = format!(
                    "{} is drawn as bytes, because {}{}",
                    self.name(),
                    doubt.reason,
                    preview.advice()
                );
                let has_numbers = preview.columns.iter().next().is_some();
                bytes(
                    by_extension.or(Some(warning)),
                    has_numbers.then_some(preview),
                )
            }
            decision => FirstLook::Records(
                decision
                    .ok()
                    .and_then(Result::ok)
                    .map(|reading| reading.kind),
            ),
        }
    }

    /// The values of a file of bytes are estimates until [`Bytes::read_all`] has finished.
    pub fn load(&self, files: &dyn FileSystem, progress: &Progress) -> Result<Dataset> {
        self.load_with_preview(files, progress, &mut None)
    }

    /// Sets `preview` if the file has rows, even if they cannot be read.
    pub fn load_with_preview(
        &self,
        files: &dyn FileSystem,
        progress: &Progress,
        preview: &mut Option<Preview>,
    ) -> Result<Dataset> {
        let source = PeekedFile::open(files, &self.path)?;
        let mut dataset = match self.first_look(&source) {
            FirstLook::Bytes {
                warning,
                preview: of_rows,
            } => {
                *preview = of_rows;
                let (file, length) = source.into_seekable(files, progress)?;
                let content = Storage::Bytes(Bytes::open(&self.name(), file, length)?);
                let report = Report {
                    summary: format!("read as bytes: {}", counted(length, "byte")),
                    warnings: Vec::from_iter(warning),
                    ..Report::default()
                };
                Dataset {
                    report,
                    ..Dataset::new(&self.name(), Kind::Bytes, length.into(), content)
                }
            }
            FirstLook::Records(_) => {
                let file = RowFile::open(source.into_input()?, self)?;
                let decision = file
                    .decide()
                    .inspect_err(|_| *preview = Some(file.preview_of_choice()))?;
                let shown = preview.insert(file.preview(decision.as_ref()));
                let reading = decision.map_err(|doubt| {
                    Error::Argument(format!(
                        "cannot tell how to read {}: {}{}",
                        self.name(),
                        doubt.reason,
                        shown.advice()
                    ))
                })?;
                self.records(files, file, reading, &mut shown.columns, progress)?
            }
        };
        let roles = preview.as_ref().filter(|_| !self.columns.is_empty());
        dataset.report.choices = Choices {
            kind: self.kind,
            columns: roles.map_or(Vec::new(), |preview| preview.columns.to_option()),
            skips_bad: self.skips_bad,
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

    /// `used_columns` is set to the roles that have been used in the end.
    fn records(
        &self,
        files: &dyn FileSystem,
        mut file: RowFile,
        mut reading: Reading,
        used_columns: &mut Columns,
        progress: &Progress,
    ) -> Result<Dataset> {
        let kind = reading.kind;
        let genome_path = self.genome.as_deref().filter(|_| kind == Kind::Bed);
        let listed = genome_path
            .map(|path| read_genome(files, path))
            .transpose()?;
        let mut collected =
            file.collect(&reading, listed.as_ref(), false, self.skips_bad, progress)?;
        if collected.records.is_empty() {
            return Err(Error::Data(format!(
                "{} holds no records{}",
                file.table.input.name, collected.remarks
            )));
        }
        if reading.has_score && collected.drop_constant_value() {
            reading.columns = reading.columns.with(Role::Value, None);
        }
        used_columns.clone_from(&reading.columns);
        let genome = listed.unwrap_or_else(|| collected.lay_chromosomes_end_to_end(&file.contigs));
        let records = Records::new(
            collected.records,
            collected.names.texts,
            collected.has_ranges,
        );
        let length = match (kind, kind.address_bits()) {
            (_, Some(bits)) => 1 << bits,
            (Kind::Bed, _) => genome.length().into(),
            _ => records
                .max_last(records.all.len())
                .map_or(1, |last| u128::from(last) + 1),
        };
        let remarks = collected.remarks;
        let report = Report {
            summary: format!(
                "read as {}: {}{remarks}",
                reading.describe(&file.table.layout),
                counted(records.all.len(), "record")
            ),
            columns: reading
                .columns
                .iter()
                .map(|(role, column)| (role.to_string(), column + 1))
                .collect(),
            bad_lines: remarks.count(Remark::Bad),
            warnings: reading.warnings,
            ..Report::default()
        };
        Ok(Dataset {
            genome,
            report,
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
        let kind = if dataset.kind == Kind::Bytes {
            Kind::Table
        } else {
            dataset.kind
        };
        let request = Self {
            kind: Some(kind),
            reads_names: true,
            ..Self::of(path)
        };
        let mut file = RowFile::open(RowReader::open(files, path)?, &request)?;
        let reading = file.decide_for_labels(kind)?;
        let collected = file.collect(
            &reading,
            Some(&dataset.genome),
            true,
            self.skips_bad,
            progress,
        )?;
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
        let report = &mut dataset.report;
        report.summary += &format!(
            ". {}{}",
            counted(collected.records.len(), "label"),
            collected.remarks
        );
        report.bad_lines += collected.remarks.count(Remark::Bad);
        Ok(())
    }
}

/// Reads rows that each give a chromosome's name and length.
fn read_genome(files: &dyn FileSystem, path: &Path) -> Result<Genome> {
    let mut table = Top::read(RowReader::open(files, path)?)?.into_table(1, &[], None);
    let mut genome = Genome::default();
    while let Some(chunk) = table.next_chunk()? {
        for row in chunk.rows().filter(|row| !row.has_a_comment_mark()) {
            let mut fields = row.fields(table.layout.separator);
            let name = text_of(fields.next().unwrap_or_default());
            let length = fields
                .next()
                .and_then(numbers::whole)
                .filter(|length| (1..1 << Genome::BASE_BITS).contains(length));
            let error = |what: &str| Err(table::line_error(&table.input.name, row.line, what));
            match length {
                None => return error("give a chromosome's name and its length"),
                Some(_) if genome.named(&name).is_some_and(|known| known.name == name) => {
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
