//! TFLite's arithmetic, for working out steps and tables. Every rounding and constant has to be that
//! of its reference kernels, which have them from gemmlowp.
//!
//! Qm is a signed 32-bit number with m bits before the point and 31 - m after it.

/// As near to 1 as Q0 gets.
pub const ONE: i64 = i32::MAX as i64;

/// Newton's first guess at `1 / h` is `48/17 - 32/17 h`. These are its terms in Q2.
pub const GUESS_CONSTANT: i64 = 1_515_870_810;
pub const GUESS_SLOPE: i64 = -1_010_580_540;
pub const NEWTON_ROUNDS: usize = 3;

/// `exp(-1/4)`, `exp(-1/2)` and so on up to `exp(-16)`, in Q0.
const EXPONENTIALS: [i64; 7] =
    [1_672_461_947, 1_302_514_674, 790_015_084, 290_630_308, 39_332_535, 720_401, 242];

/// The product of a Qm and a Qn, as a Q(m + n). Halves round up.
fn product(a: i64, b: i64) -> i64 {
    (a * b + (1 << 30)) >> 31
}

/// `x / 2^bits`. Halves round away from 0.
pub fn rounding_shift(x: i64, bits: u32) -> i64 {
    x.signum() * ((x.abs() + (1 << bits >> 1)) >> bits)
}

fn saturated(x: i64) -> i64 {
    x.clamp(i32::MIN.into(), ONE)
}

/// A real factor as `2^left * fraction / 2^31 / 2^right`. One of the shifts is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Multiplier {
    pub left: u32,
    fraction: i64,
    right: u32,
}

impl Multiplier {
    /// `real` must be at least 0, and below 2^31.
    pub fn new(real: f64) -> Option<Multiplier> {
        if !(0.0..=ONE as f64).contains(&real) {
            return None;
        }
        // A double is 53 bits of fraction, from 1/2 up to 1, times a power of two.
        let bits = real.abs().to_bits();
        let (mut exponent, fraction) =
            ((bits >> 52) as i32 - 1022, bits & ((1 << 52) - 1) | 1 << 52);
        let mut fraction = rounding_shift(fraction as i64, 22);
        if fraction == 1 << 31 {
            (fraction, exponent) = (fraction / 2, exponent + 1);
        }
        Some(if exponent < -31 { Multiplier::of(0, 0) } else { Multiplier::of(fraction, exponent) })
    }

    fn of(fraction: i64, exponent: i32) -> Multiplier {
        Multiplier { left: exponent.max(0) as u32, fraction, right: (-exponent).max(0) as u32 }
    }

    fn exponent(self) -> i32 {
        self.left as i32 - self.right as i32
    }

    /// This over `count`, rounded as `MEAN` does it.
    pub fn divided(self, count: i64) -> Multiplier {
        let shift = (count.ilog2() as i32).min(31 + self.exponent());
        Multiplier::of((self.fraction << shift) / count, self.exponent() - shift)
    }

    pub fn without_left_shift(self) -> Multiplier {
        Multiplier { left: 0, ..self }
    }

    /// Rounds twice. The left shift wraps at 32 bits.
    pub fn apply(self, x: i64) -> i64 {
        let shifted = i64::from((x << self.left) as i32);
        rounding_shift(product(shifted, self.fraction), self.right)
    }

    /// The least x that gives `level` or more, if nothing wraps. It is kept within ±2^31.
    pub fn step(self, level: i64) -> i64 {
        if self.fraction == 0 {
            return if level > 0 { 1 << 31 } else { -1 << 31 };
        }
        // Each rounding is undone in turn. A half below 0 rounds down, and so is not enough.
        let half = 1 << self.right >> 1;
        let least_product = (level << self.right) - half + i64::from(level <= 0 && half > 0);
        let least = (i128::from(least_product) << 31) - (1 << 30);
        let step = -(-least).div_euclid(i128::from(self.fraction) << self.left);
        step.clamp(-1 << 31, 1 << 31) as i64
    }

    /// The kernels take an x beyond this as too large for a result in Q`integer_bits`.
    pub fn radius(self, integer_bits: u32) -> i64 {
        ((1 << integer_bits) - 1) << (31 - integer_bits) >> self.left
    }
}

/// `exp(x)` in Q0, for an x in Q`integer_bits` that is at most 0.
pub fn exp(x: i64, integer_bits: u32) -> i64 {
    if x == 0 {
        return ONE;
    }
    let quarter = 1 << (29 - integer_bits);
    let rest = x.rem_euclid(quarter) - quarter;
    let quarters = (rest - x) / quarter;
    let factors = EXPONENTIALS.iter().enumerate().filter(|(bit, _)| quarters >> bit & 1 == 1);
    factors.fold(exp_near_zero(rest << integer_bits), |value, (_, &factor)| product(value, factor))
}

/// Taylor's series around -1/8 to the fourth power, for an x in Q0 from -1/4 up to 0.
fn exp_near_zero(x: i64) -> i64 {
    const AT_CENTRE: i64 = 1_895_147_668;
    const THIRD: i64 = 715_827_883;
    let d = x + (1 << 28);
    let square = product(d, d);
    let (cube, fourth) = (product(square, d), product(square, square));
    let higher = rounding_shift(product(rounding_shift(fourth, 2) + cube, THIRD) + square, 1);
    AT_CENTRE + product(AT_CENTRE, d + higher)
}

/// `2 / (1 + x)` in Q2, for an x in Q0 from 0 to 1.
fn two_over_one_plus(x: i64) -> i64 {
    let half = (x + (1 << 31)) / 2;
    (0..NEWTON_ROUNDS).fold(GUESS_CONSTANT + product(half, GUESS_SLOPE), |guess, _| {
        guess + 4 * product(guess, (1 << 29) - product(half, guess))
    })
}

/// `1 / (1 + x)`, from Q0 to Q0.
pub fn one_over_one_plus(x: i64) -> i64 {
    saturated(2 * two_over_one_plus(x))
}

/// From Q4 to Q0.
pub fn logistic(x: i64) -> i64 {
    match x {
        0 => 1 << 30,
        1.. => one_over_one_plus(exp(-x, 4)),
        _ => ONE - logistic(-x),
    }
}

/// From Q4 to Q0. The same bits in Q5 are twice the number.
pub fn tanh(x: i64) -> i64 {
    x.signum() * saturated(4 * (two_over_one_plus(exp(-x.abs(), 5)) - (1 << 29)))
}
