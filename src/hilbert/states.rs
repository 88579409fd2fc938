//! The curves as state machines. The Hilbert machines are derived from their L-system rules.
//!
//! Each sub-curve in a rule is a rotated or mirrored copy of its parent. A state is one such symmetry.
//! Reading one digit of an index in a state gives a corner (one bit of each coordinate) and the next state.

use glam::IVec3;
use std::sync::OnceLock;

/// This is the rule for `A`. `B` is its mirror image, and needs no rule of its own.
const RULE_2D: &str = "+BF-AFA-FB+";
const RULE_3D: &str = "^<XF^<XFX-F^>>XFXvF+>>XFX-F>X->";

/// The images of the x, y and z axes.
type Symmetry = [IVec3; 3];

pub struct Machine {
    pub dimensions: u32,
    /// Entry `state << dimensions | digit` holds `next << dimensions | corner`, with x in the lowest bit.
    pub steps: Vec<u32>,
}

/// The corner and the symmetry for each digit of Skilling's curve. 1, 2 and 3 stand for the x, y and z axes.
const SKILLING: [([i32; 3], [i32; 3]); 8] = [
    ([0, 0, 0], [3, 1, 2]),
    ([0, 0, 1], [2, 1, 3]),
    ([0, 1, 1], [1, 2, 3]),
    ([0, 1, 0], [-3, 2, -1]),
    ([1, 1, 0], [3, 2, 1]),
    ([1, 1, 1], [1, 2, 3]),
    ([1, 0, 1], [-2, -1, 3]),
    ([1, 0, 0], [-3, -1, 2]),
];

/// The curves that have a state machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CurveKind {
    Hilbert2,
    Hilbert3,
    Skilling3,
    Morton2,
    Morton3,
}

/// A lazily built value for each [`Kind`].
pub struct PerKind<T>([OnceLock<T>; CurveKind::ALL.len()]);

impl<T> PerKind<T> {
    pub const fn new() -> Self {
        Self([const { OnceLock::new() }; CurveKind::ALL.len()])
    }

    pub fn get(&self, kind: CurveKind, make: impl FnOnce() -> T) -> &T {
        self.0[kind as usize].get_or_init(make)
    }
}

impl CurveKind {
    pub const ALL: [Self; 5] = [
        Self::Hilbert2,
        Self::Hilbert3,
        Self::Skilling3,
        Self::Morton2,
        Self::Morton3,
    ];

    pub const fn hilbert(dimensions: usize) -> Self {
        if dimensions == 2 {
            Self::Hilbert2
        } else {
            Self::Hilbert3
        }
    }

    pub fn machine(self) -> &'static Machine {
        static MACHINES: PerKind<Machine> = PerKind::new();
        let axis = |number: i32| IVec3::AXES[number.unsigned_abs() as usize - 1] * number.signum();
        let z_order = |digits: i32| {
            let child = |digit: i32| (IVec3::new(digit, digit >> 1, digit >> 2) & 1, IVec3::AXES);
            (0..digits).map(child).collect()
        };
        MACHINES.get(self, || match self {
            Self::Hilbert2 => Machine::derive(2, sub_curves(RULE_2D)),
            Self::Hilbert3 => Machine::derive(3, sub_curves(RULE_3D)),
            Self::Skilling3 => Machine::derive(
                3,
                SKILLING
                    .map(|(corner, axes)| (corner.into(), axes.map(axis)))
                    .into(),
            ),
            Self::Morton2 => Machine::derive(2, z_order(4)),
            Self::Morton3 => Machine::derive(3, z_order(8)),
        })
    }
}

impl Machine {
    /// Finds every state that can be reached from the identity, given the corner and the symmetry of each child.
    fn derive(dimensions: u32, children: Vec<(IVec3, Symmetry)>) -> Self {
        let mut states = vec![IVec3::AXES];
        let mut steps = Vec::new();
        while let Some(&state) = states.get(steps.len() >> dimensions) {
            for (corner, symmetry) in &children {
                let next = symmetry.map(|axis| apply(state, axis));
                let known = states.iter().position(|&s| s == next).unwrap_or_else(|| {
                    states.push(next);
                    states.len() - 1
                });
                let from_center = apply(state, 2 * *corner - 1);
                let bits = from_center.cmpgt(IVec3::ZERO).bitmask() & ((1 << dimensions) - 1);
                steps.push((known as u32) << dimensions | bits);
            }
        }
        Self { dimensions, steps }
    }

    pub fn state_count(&self) -> u32 {
        self.steps.len() as u32 >> self.dimensions
    }

    /// Decodes the last `levels` digits of `index`, and returns the cell and the final state.
    /// It must match `descend` in shaders/decode/hilbert.wgsl.
    pub fn descend(&self, mut state: u32, index: u64, levels: u32) -> ([u32; 3], u32) {
        let mut cell = [0; 3];
        let mask = (1 << self.dimensions) - 1;
        for level in (0..levels).rev() {
            let digit = (index >> (level * self.dimensions)) as u32 & mask;
            let step = self.steps[(state << self.dimensions | digit) as usize];
            state = step >> self.dimensions;
            for (axis, coordinate) in cell.iter_mut().enumerate() {
                *coordinate = *coordinate << 1 | (step & mask) >> axis & 1;
            }
        }
        (cell, state)
    }

    /// The state from which `levels` zero digits lead to state 0, so that a short index can be read as a long one.
    pub fn state_before_zeros(&self, levels: u32) -> u32 {
        let after_zero =
            |state: u32| self.steps[(state << self.dimensions) as usize] >> self.dimensions;
        let mut cycle = vec![0];
        while let next @ 1.. = after_zero(cycle[cycle.len() - 1]) {
            cycle.push(next);
        }
        cycle[(cycle.len() - levels as usize % cycle.len()) % cycle.len()]
    }
}

fn apply(symmetry: Symmetry, v: IVec3) -> IVec3 {
    symmetry[0] * v.x + symmetry[1] * v.y + symmetry[2] * v.z
}

/// Walks the rule with a turtle on the grid, and returns its position and frame at each sub-curve.
fn sub_curves(rule: &str) -> Vec<(IVec3, Symmetry)> {
    let [mut heading, mut left, mut up] = IVec3::AXES;
    let mut at = IVec3::ZERO;
    let mut found = Vec::new();
    for symbol in rule.chars() {
        match symbol {
            'F' => at += heading,
            '+' => (heading, left) = (left, -heading),
            '-' => (heading, left) = (-left, heading),
            '^' => (heading, up) = (up, -heading),
            'v' => (heading, up) = (-up, heading),
            '<' => (up, left) = (left, -up),
            '>' => (up, left) = (-left, up),
            'B' => found.push((at, [heading, -left, up])),
            _ => found.push((at, [heading, left, up])),
        }
    }
    found
}
