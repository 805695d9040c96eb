//! A number whose sines and the like come from libm, so that cavalier_contours gives the same bits on every platform.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use cavalier_contours::core::traits::{FuzzyEq, FuzzyOrd, Real};
use cavalier_contours::static_aabb2d_index::IndexableNum;
use num_traits::{Bounded, Num, NumCast, One, ToPrimitive, Zero};

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct LibmFloat(pub f64);

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for LibmFloat {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div, Rem rem);

/// Methods from numbers to a number, each by the function of `f64` that follows it.
macro_rules! methods {
    ($($method:ident($($other:ident),*) $function:path),* $(,)?) => {$(
        fn $method(self $(, $other: Self)*) -> Self {
            Self($function(self.0 $(, $other.0)*))
        }
    )*};
}

macro_rules! constants {
    ($($method:ident $value:expr),*) => {$(
        fn $method() -> Self {
            Self($value)
        }
    )*};
}

impl num_traits::real::Real for LibmFloat {
    constants!(min_value f64::MIN, max_value f64::MAX, min_positive_value f64::MIN_POSITIVE, epsilon f64::EPSILON);
    // IEEE 754 fixes the results of these.
    methods! {
        floor() f64::floor, ceil() f64::ceil, round() f64::round, trunc() f64::trunc, fract() f64::fract,
        abs() f64::abs, signum() f64::signum, recip() f64::recip, sqrt() f64::sqrt, max(other) f64::max,
        min(other) f64::min, to_degrees() f64::to_degrees, to_radians() f64::to_radians,
    }
    methods! {
        sin() libm::sin, cos() libm::cos, tan() libm::tan, asin() libm::asin, acos() libm::acos, atan() libm::atan,
        atan2(other) libm::atan2, sinh() libm::sinh, cosh() libm::cosh, tanh() libm::tanh, asinh() libm::asinh,
        acosh() libm::acosh, atanh() libm::atanh, exp() libm::exp, exp2() libm::exp2, exp_m1() libm::expm1,
        ln() libm::log, ln_1p() libm::log1p, log2() libm::log2, log10() libm::log10, powf(other) libm::pow,
        cbrt() libm::cbrt, hypot(other) libm::hypot, abs_sub(other) libm::fdim, mul_add(factor, term) libm::fma,
    }

    fn sin_cos(self) -> (Self, Self) {
        (self.sin(), self.cos())
    }

    fn powi(self, power: i32) -> Self {
        self.powf(Self(power.into()))
    }

    fn log(self, base: Self) -> Self {
        self.ln() / base.ln()
    }

    fn is_sign_positive(self) -> bool {
        self.0.is_sign_positive()
    }

    fn is_sign_negative(self) -> bool {
        self.0.is_sign_negative()
    }
}

impl Real for LibmFloat {}

impl Neg for LibmFloat {
    type Output = Self;
    methods!(neg() f64::neg);
}

impl Bounded for LibmFloat {
    constants!(min_value f64::MIN, max_value f64::MAX);
}

impl One for LibmFloat {
    constants!(one 1.0);
}

impl Zero for LibmFloat {
    constants!(zero 0.0);

    fn is_zero(&self) -> bool {
        self.0 == 0.0
    }
}

impl Num for LibmFloat {
    type FromStrRadixErr = num_traits::ParseFloatError;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        f64::from_str_radix(text, radix).map(Self)
    }
}

impl ToPrimitive for LibmFloat {
    fn to_i64(&self) -> Option<i64> {
        self.0.to_i64()
    }

    fn to_u64(&self) -> Option<u64> {
        self.0.to_u64()
    }

    fn to_f64(&self) -> Option<f64> {
        Some(self.0)
    }
}

impl NumCast for LibmFloat {
    fn from<Number: ToPrimitive>(number: Number) -> Option<Self> {
        number.to_f64().map(Self)
    }
}

impl IndexableNum for LibmFloat {
    methods!(min(other) f64::min, max(other) f64::max);

    fn total_cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl FuzzyEq for LibmFloat {
    constants!(fuzzy_epsilon f64::fuzzy_epsilon());

    fn fuzzy_eq_eps(&self, other: Self, epsilon: Self) -> bool {
        self.0.fuzzy_eq_eps(other.0, epsilon.0)
    }

    fn fuzzy_eq_zero_eps(&self, epsilon: Self) -> bool {
        self.0.fuzzy_eq_zero_eps(epsilon.0)
    }
}

impl FuzzyOrd for LibmFloat {
    fn fuzzy_gt_eps(&self, other: Self, epsilon: Self) -> bool {
        self.0.fuzzy_gt_eps(other.0, epsilon.0)
    }

    fn fuzzy_lt_eps(&self, other: Self, epsilon: Self) -> bool {
        self.0.fuzzy_lt_eps(other.0, epsilon.0)
    }
}
