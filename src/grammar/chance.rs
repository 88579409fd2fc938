//! Seeded random numbers. None of this may change, or saved seeds would give other pictures.

/// The output function of SplitMix64 (Steele, Lea and Flood, 2014).
pub fn mix(x: u64) -> u64 {
    let x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}

/// Maps the top 53 bits to [0, 1).
pub fn fraction(bits: u64) -> f64 {
    (bits >> 11) as f64 / (1u64 << 53) as f64
}

/// A random number generator, with its state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rng(pub u64);

impl Rng {
    /// A uniform sample from [0, 1).
    pub fn draw(&mut self) -> f64 {
        self.0 = mix(!self.0);
        fraction(self.0)
    }

    /// A standard normal sample, by the Box-Muller transform.
    pub fn normal(&mut self) -> f64 {
        let radius = (-2.0 * (1.0 - self.draw()).ln()).sqrt();
        radius * (std::f64::consts::TAU * self.draw()).cos()
    }
}
