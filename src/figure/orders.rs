//! The default and the highest order of a grammar.

use super::expanded;
use super::grid::GridCurve;
use super::shared::{self, SharedTree};
use super::tree::Tree;
use crate::dimensionality::Dimensionality;
use crate::grammar::{Grammar, MAX_ORDER};
use crate::hilbert::states::CurveKind;
use crate::hilbert::{Hilbert2, Hilbert3};
use crate::platform::{IS_BROWSER, limit};
use crate::progress::Progress;
use std::sync::LazyLock;

/// The highest order whose Hilbert indices fit in 64 bits.
pub fn indexed_order(grammar: &Grammar) -> u32 {
    match grammar.dimensionality() {
        Dimensionality::Two => Hilbert2::MAX_ORDER,
        Dimensionality::Three => Hilbert3::MAX_ORDER,
    }
}

/// Recursion goes as deep as the order. A worker's stack in Chromium overflows between orders 700 and 1000.
const MAX_ORDER_IN_BROWSER: u32 = 400;

/// Whether the browser's stack, and not the figure, makes this order the highest.
pub fn is_browser_limit(order: u32) -> bool {
    IS_BROWSER && order == MAX_ORDER_IN_BROWSER
}

/// The highest order that the grammar's definition allows.
pub fn defined_order(grammar: &Grammar) -> u32 {
    static PRESETS: LazyLock<[Grammar; 2]> = LazyLock::new(|| {
        ["hilbert", "hilbert3d"].map(|name| Grammar::preset(name).expect("presets are tested"))
    });
    // A copy of a Hilbert preset ends where the preset does, even without its `max-order` line.
    let is_a_copy = PRESETS.iter().any(|preset| preset.same_system(grammar));
    let ceiling = if is_a_copy {
        indexed_order(grammar)
    } else {
        limit(MAX_ORDER, MAX_ORDER_IN_BROWSER)
    };
    grammar.max_order.unwrap_or(MAX_ORDER).min(ceiling)
}

/// The curve in [`crate::hilbert`] that gives the grammar's points, if any. `order` is clamped to that module's range.
pub fn library_curve(grammar: &Grammar, order: u32) -> Option<CurveKind> {
    // Order 0 of the curve is a lone point, which says nothing of its shape.
    if order == 0
        && !SharedTree::build(grammar, 0)
            .ok()??
            .tree
            .top()
            .items
            .is_empty()
    {
        return None;
    }
    let order = order.clamp(1, indexed_order(grammar));
    let mut shared = SharedTree::build(grammar, order).ok()??;
    let cells = 1u128 << (order * grammar.dimensions() as u32);
    if shared.tree.top().summary.count != cells - 1 || !shared.is_measurable() {
        return None;
    }
    shared.tree.measure();
    GridCurve::recognize(&shared.tree, grammar.dimensionality())?.kind()
}

impl Grammar {
    /// The highest order that can be drawn precisely.
    /// `None` for a grammar that must be expanded whole, which goes as far as the module limit lets it.
    pub fn highest_order(&self) -> Option<u32> {
        /// The search starts here, because most grammars reach this order.
        const FIRST_TRY: u32 = 16;
        if !shared::can_share(self) {
            return self.max_order;
        }
        // Double the order until one fails, then bisect.
        let ceiling = defined_order(self);
        let mut good = 0;
        let mut bad = ceiling + 1;
        let mut stops_sharing = false;
        while good + 1 < bad {
            let order = if bad > ceiling {
                (2 * good).max(FIRST_TRY).min(ceiling)
            } else {
                good.midpoint(bad)
            };
            match SharedTree::build(self, order) {
                Ok(Some(shared)) if shared.is_drawable(self) => good = order,
                other => {
                    bad = order;
                    stops_sharing = matches!(other, Ok(None));
                }
            }
        }
        if stops_sharing {
            self.max_order
        } else {
            Some(good)
        }
    }

    /// The order that the grammar asks for, else the highest at which single segments still show.
    pub fn default_order(&self) -> u32 {
        /// Above about this many segments and organs, they merge on a screen.
        const MAX_SEGMENTS: u128 = 12_000;
        /// This stops a figure that grows slowly or not at all.
        const MAX_DEFAULT_ORDER: u32 = 14;
        /// Every order is built in turn, so each trial must be cheap.
        const TRIAL_MODULE_LIMIT: usize = 500_000;
        self.order.unwrap_or_else(|| {
            let mut small = self.clone();
            small.module_limit = TRIAL_MODULE_LIMIT;
            let weight = |tree: &Tree| {
                let summary = &tree.top().summary;
                summary.count.saturating_add(summary.organs)
            };
            let count = |order| match SharedTree::build(&small, order).ok()? {
                Some(shared) => shared.is_drawable(&small).then(|| weight(&shared.tree)),
                None => expanded::build(&small, order, &Progress::default())
                    .ok()
                    .map(|tree| weight(&tree)),
            };
            let suits = |&order: &u32| {
                count(order).is_some_and(|count| count <= MAX_SEGMENTS || order == 1)
            };
            (1..=MAX_DEFAULT_ORDER.min(defined_order(self)))
                .take_while(suits)
                .last()
                .unwrap_or(1)
        })
    }
}
