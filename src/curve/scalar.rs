//! Scalar multiples by Horner's rule in base p, since multiplication by the characteristic is cheap.

use num_bigint::{BigInt, BigUint, Sign};

/// \[k\]P in projective coordinates, or `None` for k = 0.
///
/// `addends` are P and −P, in whatever form `add` takes, and `lift` makes one of them projective.
#[inline]
pub(super) fn multiple<Addend: Copy, Sum>(
    p: u32,
    k: &BigInt,
    addends: [Addend; 2],
    lift: impl Fn(Addend) -> Sum,
    times_p: impl Fn(Sum) -> Sum,
    add: impl Fn(Sum, Addend) -> Sum,
) -> Option<Sum> {
    let addend = |digit: i8| addends[usize::from((digit < 0) != (k.sign() == Sign::Minus))];
    let mut digits = signed_digits(p, k.magnitude()).into_iter().rev();
    let mut sum = lift(addend(digits.find(|&digit| digit != 0)?));
    for digit in digits {
        sum = times_p(sum);
        if digit != 0 {
            sum = add(sum, addend(digit));
        }
    }
    Some(sum)
}

/// The digits 0 and ±1 of k, lowest first. For p = 2 this is the non-adjacent form, in which a
/// third of the digits are not zero. For p = 3 it is the balanced form, with two thirds.
fn signed_digits(p: u32, k: &BigUint) -> Vec<i8> {
    let plain = k.to_radix_le(p);
    let mut digits = Vec::with_capacity(plain.len() + 1);
    let mut carry = 0;
    for (i, &digit) in plain.iter().enumerate() {
        let sum = digit as i8 + carry;
        let in_run = p == 2 && sum == 1 && plain.get(i + 1) == Some(&1);
        carry = i8::from(sum >= 2 || in_run);
        digits.push(sum - carry * p as i8);
    }
    digits.extend((carry != 0).then_some(carry));
    digits
}
