//! Setting the box of a query, and keeping its answer current.

use super::State;
use crate::figure::Cells;
use crate::figure::aabb::Aabb;
use crate::grammar::document::Document;
use crate::grammar::recipe::Recipe;
use crate::hilbert::states::Kind;
use crate::viewer::query::Answer;
use glam::{DVec2, DVec3, I64Vec3};
use std::sync::Arc;

impl State {
    fn cells_or_say_why_not(&mut self) -> Option<Cells> {
        let cells = Cells::of(&self.scene.figure).ok();
        if cells.is_none() {
            self.say(
                "A box query needs a curve through the cells of a grid, such as hilbert or morton.",
            );
        }
        cells
    }

    pub(super) fn toggle_query(&mut self) {
        /// The first box, as shares of the part in view.
        const FIRST: [DVec3; 2] = [DVec3::new(0.2, 0.3, 0.3), DVec3::new(0.7, 0.65, 0.8)];
        if self.query.fractions.take().is_none() && self.cells_or_say_why_not().is_some() {
            let view = self
                .rig
                .goal
                .region(self.aspect(), self.scene.figure.dimensionality());
            let seen = view.intersection(self.scene.figure.tree.top().bounds);
            self.set_box(
                FIRST.map(|fraction| (seen.min + seen.size() * fraction).round().as_i64vec3()),
            );
        }
    }

    pub(super) fn drag_box(&mut self, ends: [DVec2; 2]) {
        self.set_box(ends.map(|at| self.scene.camera.unproject(at).round().as_i64vec3()));
    }

    pub(super) fn set_box(&mut self, corners: [I64Vec3; 2]) {
        if let Some(cells) = self.cells_or_say_why_not() {
            self.query.fractions = Some(fractions_of(&cells, corners));
        }
    }

    /// Works it out anew if anything has changed.
    pub(super) fn answer_query(&mut self) {
        let (query, figure) = (&mut self.query, &self.scene.figure);
        let question = query.fractions.and_then(|fractions| {
            let cells = Cells::of(figure).ok()?;
            Some((corners_of(&cells, fractions), cells))
        });
        query.answer = question.and_then(|(corners, cells)| {
            let is_current = |old: &Answer| {
                Arc::ptr_eq(&old.figure.tree, &figure.tree)
                    && (old.corners, old.most) == (corners, query.most)
            };
            (query.answer.take().filter(is_current))
                .or_else(|| Answer::new(figure, &cells, corners, query.most))
        });
        self.scene.aids.runs = query.answer.as_ref().map(|answer| answer.runs.clone());
    }

    /// To Z-order of the same size and back, with the view as it is.
    pub(super) fn swap_z_order(&mut self) {
        let figure = &self.scene.figure;
        let Some(grid) = figure.grid.as_deref().filter(|grid| grid.radix == 2) else {
            return self.say("Z compares a curve like hilbert or hilbert3d with Z-order.");
        };
        let (levels, names) = (
            grid.root.levels,
            [["morton", "morton3d"], ["hilbert", "hilbert3d"]],
        );
        let is_z_order = matches!(grid.kind(), Some(Kind::Morton2 | Kind::Morton3));
        let name = names[usize::from(is_z_order)][figure.dimensions() - 2];
        let current = (!is_z_order).then(|| self.recipe().clone());
        let is_alike = |recipe: &Recipe| {
            is_z_order
                && recipe
                    .grammar()
                    .is_ok_and(|old| old.dimensionality() == figure.dimensionality())
        };
        let back = std::mem::replace(&mut self.query.before_z_order, current).filter(is_alike);
        let Some(recipe) = back.or_else(|| Document::preset(name).ok().map(Recipe::new)) else {
            return;
        };
        self.open_at_the_same_size(recipe, levels);
    }
}

fn sides(cells: &Cells) -> DVec3 {
    (cells.high - cells.low + 1).as_dvec3()
}

fn fractions_of(cells: &Cells, [a, b]: [I64Vec3; 2]) -> Aabb {
    let [a, b] = [a, b].map(|cell| cell.clamp(cells.low, cells.high) - cells.low);
    Aabb {
        min: a.min(b).as_dvec3() / sides(cells),
        max: (a.max(b) + 1).as_dvec3() / sides(cells),
    }
}

fn corners_of(cells: &Cells, fractions: Aabb) -> [I64Vec3; 2] {
    let [low, end] = [fractions.min, fractions.max]
        .map(|fraction| cells.low + (fraction * sides(cells)).round().as_i64vec3());
    let low = low.min(cells.high);
    [low, (end - 1).clamp(low, cells.high)]
}
