//! `locate --cells` and `points --indices`: each row is copied verbatim, with new columns appended.

use super::Outcome;
use super::keys::{CellCoords, CellParser, Keys};
use crate::error::{Error, Result, counted};
use crate::host::desktop::disk::Disk;
use crate::table::{self, Row, RowChunk, RowReader, Table, TableLayout, numbers, quoted};
use rayon::prelude::*;
use std::io::Write;
use std::path::Path;

/// The header names that are recognised without --columns.
const AXES: [&[&str]; 3] = [
    &["x", "lon", "lng", "long", "longitude"],
    &["y", "lat", "latitude"],
    &["z"],
];
const INDEX: [&[&str]; 1] = [&["index", "key"]];
/// This many rows are converted at once, few enough to stay in cache.
const BATCH: usize = 1024;

/// How the rows of a file are read and written.
struct RowPipeline {
    file: String,
    layout: TableLayout,
    columns: Vec<usize>,
    header: Vec<u8>,
}

impl RowPipeline {
    /// `known` lists the accepted names of each input column, the usual one first.
    fn open(path: &Path, wanted: &[String], known: &[&[&str]]) -> Result<(Self, Table)> {
        if !wanted.is_empty() && wanted.len() != known.len() {
            return Err(Error::Argument(format!(
                "--columns needs {} here",
                counted(known.len(), "column")
            )));
        }
        let table = Table::new(RowReader::open(&Disk, path)?, known.len())?;
        let named = |names: &&[&str]| {
            names
                .iter()
                .find_map(|name| table.layout.column_named(name))
        };
        let columns = if wanted.is_empty() {
            (known.iter().map(named).collect::<Option<_>>())
                .unwrap_or_else(|| (0..known.len()).collect())
        } else {
            table.pick(wanted)?
        };
        let layout = &table.layout;
        let name = |place: usize| {
            let read = columns.iter().position(|&column| column == place);
            read.map_or_else(
                || format!("column{}", place + 1),
                |number| known[number][0].into(),
            )
        };
        let made_up = || {
            Vec::from_iter((0..layout.width).map(name))
                .join(&char::from(layout.separator).to_string())
        };
        let header = if layout.header.is_empty() {
            made_up().into()
        } else {
            layout.header.clone()
        };
        Ok((
            Self {
                file: table.input.name.clone(),
                layout: layout.clone(),
                columns,
                header,
            },
            table,
        ))
    }

    fn add(text: &mut Vec<u8>, separator: u8, field: &str) {
        text.push(separator);
        text.extend_from_slice(field.as_bytes());
    }

    /// `convert` gets a batch of rows, and appends each to the output with its new fields.
    fn run(
        &self,
        mut table: Table,
        added: &[&str],
        out: &mut impl Write,
        convert: impl Fn(&[Row], &mut Vec<u8>) -> Result<()> + Sync,
    ) -> Outcome {
        let mut header = self.header.clone();
        for name in added {
            Self::add(&mut header, self.layout.separator, name);
        }
        header.push(b'\n');
        let converted = |chunk: &RowChunk| {
            let mut text = Vec::with_capacity(2 * chunk.text.len());
            Self::in_batches(chunk, |rows| convert(rows, &mut text)).map(|()| text)
        };
        let mut chunks = table.next_chunks()?;
        let mut texts = Vec::<Result<Vec<u8>>>::new();
        while !chunks.is_empty() || !texts.is_empty() {
            // While these chunks are converted, this thread writes the previous ones and reads the next.
            let earlier = std::mem::take(&mut texts);
            chunks = rayon::in_place_scope(|scope| -> Outcome<_> {
                scope.spawn(|_| {
                    chunks
                        .par_iter()
                        .map(converted)
                        .collect_into_vec(&mut texts)
                });
                for text in earlier {
                    let text = text?;
                    out.write_all(&std::mem::take(&mut header))?;
                    out.write_all(&text)?;
                }
                Ok(table.next_chunks()?)
            })?;
        }
        Ok(out.write_all(&header)?)
    }

    fn in_batches(chunk: &RowChunk, mut work: impl FnMut(&[Row]) -> Result<()>) -> Result<()> {
        let mut rows = chunk.rows().peekable();
        let mut batch = Vec::with_capacity(BATCH);
        while rows.peek().is_some() {
            batch.clear();
            batch.extend(rows.by_ref().take(BATCH));
            work(&batch)?;
        }
        Ok(())
    }

    /// Calls `take` with each wanted field and its index in `columns`.
    #[inline]
    fn read(
        &self,
        row: &Row,
        mut take: impl FnMut(usize, &[u8]) -> Result<(), String>,
    ) -> Result<()> {
        let (mut fields, mut next) = (row.fields(self.layout.separator), 0);
        for (number, &column) in self.columns.iter().enumerate() {
            if column < next {
                (fields, next) = (row.fields(self.layout.separator), 0);
            }
            (next..column).for_each(|_| _ = fields.next());
            let field = fields
                .next()
                .ok_or_else(|| format!("there is no column {}", column + 1));
            field
                .and_then(|field| take(number, field))
                .map_err(|what| self.error(row, what))?;
            next = column + 1;
        }
        Ok(())
    }

    fn error(&self, row: &Row, what: impl std::fmt::Display) -> Error {
        table::line_error(&self.file, row.line, what)
    }

    /// A row that is shorter than the header gets empty fields, so that the new ones stand in their columns.
    #[inline]
    fn copy(&self, row: &Row, text: &mut Vec<u8>) {
        let layout = &self.layout;
        text.extend_from_slice(row.text);
        if layout.names.len() > self.columns.len() {
            let missing = layout
                .names
                .len()
                .saturating_sub(row.fields(layout.separator).count());
            text.extend(std::iter::repeat_n(layout.separator, missing));
        }
    }
}

pub fn locate(
    keys: &Keys,
    parser: &CellParser,
    path: &Path,
    columns: &[String],
    out: &mut impl Write,
) -> Outcome {
    let (pipeline, table) = RowPipeline::open(path, columns, &AXES[..keys.dimensionality.count()])?;
    pipeline.run(table, &["index"], out, |rows, text| {
        let mut cells = Vec::<CellCoords>::with_capacity(rows.len());
        let mut indices = Vec::new();
        for row in rows {
            let mut cell = [0; 3];
            pipeline.read(row, |axis, field| {
                parser.coordinate(axis, field).map(|x| cell[axis] = x)
            })?;
            cells.push(cell);
        }
        let located = keys.locate(&cells, &mut indices);
        located.map_err(|why| pipeline.error(&rows[indices.len()], why))?;
        let mut digits = itoa::Buffer::new();
        for (row, &index) in rows.iter().zip(&indices) {
            pipeline.copy(row, text);
            let number = match u64::try_from(index) {
                Ok(index) => digits.format(index),
                Err(_) => digits.format(index),
            };
            RowPipeline::add(text, pipeline.layout.separator, number);
            text.push(b'\n');
        }
        Ok(())
    })
}

pub fn points(keys: &Keys, path: &Path, columns: &[String], out: &mut impl Write) -> Outcome {
    let (pipeline, table) = RowPipeline::open(path, columns, &INDEX)?;
    pipeline.run(
        table,
        keys.dimensionality.axis_names(),
        out,
        |rows, text| {
            let mut indices = Vec::with_capacity(rows.len());
            for row in rows {
                pipeline.read(row, |_, field| {
                    let value = numbers::whole(field)
                        .ok_or_else(|| format!("{} is not a whole number", quoted(field)))?;
                    keys.index(value).map(|index| indices.push(index))
                })?;
            }
            for (row, cell) in rows.iter().zip(keys.decode(&indices)?) {
                pipeline.copy(row, text);
                for &coordinate in &cell[..keys.dimensionality.count()] {
                    RowPipeline::add(
                        text,
                        pipeline.layout.separator,
                        itoa::Buffer::new().format(coordinate),
                    );
                }
                text.push(b'\n');
            }
            Ok(())
        },
    )
}
