//! `locate` and `ranges`.

use super::args::{FigureArgs, LocateArgs, RangesArgs};
use super::keys::{CellParser, Keys};
use super::{Outcome, bulk, notes};
use crate::error::Error;
use crate::table::numbers;
use std::io::{BufWriter, Write};
use std::ops::ControlFlow;

impl FigureArgs {
    /// With the grammar given by a flag there is no FIGURE, so what clap parsed as one is really the first of `values`.
    fn reclaim_figure_argument(&mut self, values: &mut Vec<String>) {
        let is_typed = self.axiom.is_some() || self.grammar.is_some();
        let first = self.figure.take_if(|_| is_typed);
        values.splice(..0, first.map(|value| value.to_string_lossy().into_owned()));
    }
}

pub fn locate(mut args: LocateArgs, out: &mut impl Write) -> Outcome {
    args.figure.reclaim_figure_argument(&mut args.cell);
    let keys = Keys::of(&args.figure)?;
    let parser = CellParser::new(&keys, args.bounds.as_ref().map(|bounds| &bounds.0[..]))?;
    if let Some(path) = &args.cells {
        let file = bulk::BulkInput {
            path,
            columns: &args.columns,
            skips_bad: args.skip_bad,
        };
        return bulk::locate(&keys, &parser, &file, out);
    }
    let cell = parser.cell(&Vec::from_iter(args.cell.iter().map(String::as_str)))?;
    let mut index = Vec::new();
    keys.locate(&[cell], &mut index)?;
    Ok(writeln!(out, "{}", index[0])?)
}

pub fn ranges(mut args: RangesArgs, out: &mut impl Write) -> Outcome {
    let mut corners = Vec::from_iter(args.corner.into_iter().chain(args.opposite));
    args.figure.reclaim_figure_argument(&mut corners);
    let keys = Keys::of(&args.figure)?;
    let parser = CellParser::new(&keys, args.bounds.as_ref().map(|bounds| &bounds.0[..]))?;
    let [corner, opposite] = &corners[..] else {
        return Err(
            Error::Argument("give two opposite corners of the box, like 2,3 10,12".into()).into(),
        );
    };
    let cell = |text: &str| parser.cell(&Vec::from_iter(text.split(',')));
    let corners = [cell(corner)?, cell(opposite)?];
    let first_coordinate = |text: &str| numbers::real(text.split(',').next()?.trim().as_bytes());
    if args.bounds.is_some() && first_coordinate(corner) > first_coordinate(opposite) {
        notes::warn_of([
            "the first corner lies east of the second, so the two were swapped; a box across the 180th meridian takes two queries, one for each side",
        ]);
    }
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let mut written = writeln!(out, "first,last");
    keys.ranges(
        corners,
        args.max.map(|max_runs| max_runs as usize),
        &mut |first, last| {
            written = writeln!(out, "{first},{last}");
            if written.is_ok() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        },
    )?;
    Ok(written.and_then(|()| out.flush())?)
}
