//! `points`.

use super::args::{Engine, FigureArgs, StretchArgs};
use super::rows::RowFormatter;
use super::{Failure, Outcome};
use crate::error::{Error, Result};
use crate::export::csv::write_point;
use crate::figure::orders::{indexed_order, library_curve};
use crate::figure::{Figure, check_draws};
use crate::hilbert::Curve;
use crate::render::decode::cells::CellDecoder;
use crate::render::gpu::{AdapterChoice, Gpu};
use std::io::{BufWriter, Write};
use std::ops::Range;

/// The CPU decodes this many cells at a time, so that their text stays in cache until it is written.
const CPU_BATCH: usize = 2048;

impl StretchArgs {
    fn within(&self, order: u32, last: u128) -> Result<Range<u128>> {
        let first = u128::try_from(&self.from)
            .ok()
            .filter(|&first| first <= last);
        let first = first.ok_or_else(|| {
            Error::Argument(format!(
                "index {} is out of range: order {order} has indices 0 to {last}",
                self.from
            ))
        })?;
        Ok(first
            ..first
                .saturating_add(self.count.unwrap_or(u128::MAX))
                .min(last + 1))
    }
}

pub fn points(
    figure: &FigureArgs,
    stretch: &StretchArgs,
    engine: Option<Engine>,
    adapter: &AdapterChoice,
    out: &mut impl Write,
) -> Outcome {
    let grammar = figure.load()?;
    check_draws(&grammar)?;
    let order = figure.order_for(&grammar);
    let kind = library_curve(&grammar, order);
    let can_decode = order <= indexed_order(&grammar) && kind.is_some();
    let engine = engine.unwrap_or(if can_decode {
        Engine::Cpu
    } else {
        Engine::Lsystem
    });
    if engine == Engine::Lsystem {
        return walked(
            &figure.build(&grammar)?,
            stretch,
            &mut BufWriter::with_capacity(1 << 16, out),
        );
    }
    let kind = kind.ok_or_else(|| {
        Error::Argument(format!(
            "decoding indices needs Hilbert's curve, Skilling's or Z-order, and the rules and the angle of {} draw another; use --engine lsystem",
            grammar.name()
        ))
    })?;
    let adapter = (engine == Engine::Gpu).then_some(adapter);
    if grammar.dimensionality().is_2d() {
        decoded::<2>(Curve::new(kind, order)?, stretch, adapter, out)
    } else {
        decoded::<3>(Curve::new(kind, order)?, stretch, adapter, out)
    }
}

fn decoded<const D: usize>(
    curve: Curve<D>,
    stretch: &StretchArgs,
    adapter: Option<&AdapterChoice>,
    out: &mut impl Write,
) -> Outcome {
    let range = stretch.within(curve.order(), curve.last_index().into())?;
    let mut decoder = adapter
        .map(|choice| {
            let gpu = Gpu::headless(choice)?;
            gpu.guarded(|| CellDecoder::<D>::new(&gpu, curve))
        })
        .transpose()?;
    let batch = if decoder.is_some() {
        CellDecoder::<D>::BATCH
    } else {
        CPU_BATCH
    };
    let mut cells = Vec::new();
    let mut rows = RowFormatter::starting_at(range.start as u64);
    writeln!(out, "index,{}", ["x", "y", "z"][..D].join(","))?;
    for first in range.clone().step_by(batch) {
        cells.resize((range.end - first).min(batch as u128) as usize, [0; D]);
        match &mut decoder {
            Some(decoder) => decoder.fill(first as u64, &mut cells)?,
            None => curve.fill(first as u64, &mut cells)?,
        }
        cells
            .chunks(CPU_BATCH)
            .try_for_each(|cells| out.write_all(rows.format(cells)))?;
    }
    Ok(())
}

fn walked(figure: &Figure, stretch: &StretchArgs, out: &mut impl Write) -> Outcome {
    if !figure.is_path() {
        let name = figure.grammar().name();
        return Err(Failure::Work(Error::Argument(format!(
            "{name} is not one path, so it has no list of points; `export` to a .csv file gives its segments"
        ))));
    }
    let range = stretch.within(figure.order(), figure.segment_count())?;
    let points = [figure.point(range.start, 0.0).into()]
        .into_iter()
        .chain(figure.segments_from(range.start).map(|segment| segment.to));
    let axes = figure.dimensionality().axis_names();
    writeln!(out, "index,{}", axes.join(","))?;
    for (index, point) in range.zip(points) {
        write_point(out, index, &point[..axes.len()])?;
        out.write_all(b"\n")?;
    }
    Ok(out.flush()?)
}
