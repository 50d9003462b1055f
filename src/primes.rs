//! Small primes and Kronecker symbols.

/// The primes up to `bound`, in rising order.
pub(crate) fn primes(bound: usize) -> impl Iterator<Item = u32> {
    let mut composite = vec![false; bound + 1];
    (2..=bound).filter_map(move |n| {
        (!composite[n]).then(|| {
            (n.saturating_mul(n)..=bound).step_by(n).for_each(|k| composite[k] = true);
            n as u32
        })
    })
}

/// The Kronecker symbol (d/ℓ) of a discriminant and a prime: 1 if ℓ splits, −1 if it is inert.
pub(crate) fn kronecker(d: i128, prime: u64) -> i32 {
    if prime == 2 {
        return [0, 1, 0, -1, 0, -1, 0, 1][(d & 7) as usize];
    }
    let (mut top, mut bottom, mut sign) = (d.rem_euclid(prime.into()) as u64, prime, 1);
    while top != 0 {
        let twos = top.trailing_zeros();
        top >>= twos;
        if (twos % 2 == 1 && matches!(bottom % 8, 3 | 5)) != (top & bottom & 2 != 0) {
            sign = -sign;
        }
        (top, bottom) = (bottom % top, top);
    }
    if bottom == 1 { sign } else { 0 }
}
