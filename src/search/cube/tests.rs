//! The cube sieve against the scalar test, element by element.

use super::*;
use crate::search::sieve::combine;
use crate::sum::{kloosterman_sum, spectrum};
use crate::{Field, FiniteField, height};

/// The elements of every block whose digits are in `blocks`, as the sieve finds them.
fn found(setup: Setup, kernel: Kernel, blocks: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let sieve = setup.sieve(kernel);
    let mut scanner = sieve.scanner();
    let scan = |block: &Vec<u8>| {
        scanner.scan(&block[..sieve.block_digits()], &AtomicBool::new(false)).unwrap().suspects
    };
    let mut found: Vec<_> = blocks.iter().flat_map(scan).collect();
    found.sort();
    found
}

pub(in crate::search) fn digits(p: u32, index: u64, length: usize) -> Vec<u8> {
    let quotients = std::iter::successors(Some(index), |index| Some(index / u64::from(p)));
    quotients.map(|quotient| (quotient % u64::from(p)) as u8).take(length).collect()
}

fn high<F: FiniteField>(elements: impl Iterator<Item = F>, goal: usize) -> Vec<Vec<u8>> {
    let high = elements.filter(|&a| height(a).is_ok_and(|height| height >= goal));
    let mut high: Vec<_> = high.map(|a| a.coefficients()).collect();
    high.sort();
    assert!(!high.is_empty());
    high
}

fn check_whole_field<F: FiniteField>(field: Field<F>, shape: Shape, levels: &[usize]) {
    let (p, n, modulus) = (F::CHARACTERISTIC, field.degree(), &field.modulus());
    let goal = logarithm::max_level(p);
    let expected = high(field.elements(), goal);
    let blocks: Vec<_> =
        (0..u64::from(p).pow((n - 1 - shape.block_axes) as u32)).map(|i| digits(p, i, n)).collect();
    for kernel in Kernel::available() {
        for &level in levels {
            let found = found(
                Setup { modulus, shape, level, goal: Goal::Height(goal), seed: 7 },
                kernel,
                &blocks,
            );
            assert!(found == expected, "{field:?}, {kernel}, level {level}");
        }
    }
}

#[test]
fn whole_fields_give_exactly_their_high_elements_at_every_level() {
    let shape = |axes, block_axes| Shape { axes, block_axes, isotropic: false };
    let binary = RuntimeField::new(Modulus::least(2, 20).unwrap());
    check_whole_field(binary.field::<2, 64>().unwrap(), shape(18, 15), &[7, 8, 9, 10]);
    let ternary = RuntimeField::new(Modulus::least(3, 12).unwrap());
    check_whole_field(ternary.field::<3, 64>().unwrap(), shape(10, 8), &[4, 5, 6]);
}

/// Compares a few blocks of the first cube of a group, far apart, with the scalar test.
fn check_blocks<F: FiniteField>(field: Field<F>, shape: Shape, goal: usize) {
    let (p, modulus) = (F::CHARACTERISTIC, &field.modulus());
    let in_group = shape.axes - shape.block_axes;
    let size = u64::from(p).pow(in_group as u32);
    let group = field.random(&mut crate::SeededRng::new(1)).coefficients();
    let blocks =
        [0, 1, size / 3, size - 1].map(|i| [digits(p, i, in_group), group.clone()].concat());
    let space = Space::new(RuntimeField::new(modulus.clone()), shape, 0, 7);
    let cube = space.cubes(&blocks[0][in_group..][..space.group_digits()]).remove(0);
    let element = |digits: &Vec<u8>| field.from_coefficients(digits).unwrap();
    let mut elements = Vec::new();
    for block in &blocks {
        let mut span =
            vec![element(&combine(p, &cube.origin, &cube.axes[shape.block_axes..], block.clone()))];
        for axis in cube.axes[..shape.block_axes].iter().map(element) {
            span = span
                .iter()
                .flat_map(|&a| [a, a + axis, a - axis].into_iter().take(p as usize))
                .collect();
        }
        elements.extend(span);
    }
    let expected = high(elements.into_iter(), goal);
    for kernel in Kernel::available() {
        let found = found(
            Setup {
                modulus,
                shape,
                level: logarithm::max_level(p),
                goal: Goal::Height(goal),
                seed: 7,
            },
            kernel,
            &blocks,
        );
        assert!(found == expected, "{field:?}, {kernel}");
    }
}

pub(in crate::search) fn dense(p: u32, n: usize) -> Modulus {
    Modulus::random(p, n, &mut crate::SeededRng::new(n as u64)).unwrap()
}

#[test]
fn binary_blocks_lose_nothing() {
    // Every length of schoolbook product, each depth of Karatsuba's method, and the limb edges.
    let degrees = [23, 26, 27, 30, 32, 33, 36, 38, 40, 41, 64, 75, 84, 127, 128];
    for modulus in degrees.map(|n| Modulus::least(2, n).unwrap()).into_iter().chain([dense(2, 53)])
    {
        let n = modulus.degree();
        let shape =
            Shape { axes: if n == 75 { 19 } else { 16 }, block_axes: 14, isotropic: n >= 36 };
        check_blocks(
            RuntimeField::new(modulus).field::<2, 128>().unwrap(),
            shape,
            if n % 2 == 0 { 11 } else { 15 },
        );
    }
}

#[test]
fn ternary_blocks_lose_nothing() {
    let degrees = [13, 15, 18, 20, 21, 24, 26, 28, 30, 47, 64, 97];
    for modulus in degrees.map(|n| Modulus::least(3, n).unwrap()).into_iter().chain([dense(3, 37)])
    {
        let (n, shape) = (modulus.degree(), Shape { axes: 11, block_axes: 8, isotropic: false });
        check_blocks(
            RuntimeField::new(modulus).field::<3, 128>().unwrap(),
            shape,
            if n % 2 == 0 { 7 } else { 9 },
        );
    }
}

#[test]
fn isotropic_cubes_are_the_elements_of_height_four() {
    for n in 9..=14 {
        let runtime = RuntimeField::new(Modulus::least(2, n).unwrap());
        let (field, axes) = (runtime.field::<2, 64>().unwrap(), (n - 1) / 2 - 1);
        let space = Space::new(
            RuntimeField::new(field.modulus()),
            Shape { axes, block_axes: 0, isotropic: true },
            0,
            3,
        );
        let cubes =
            (0..1 << space.group_digits()).flat_map(|group| space.cubes(&digits(2, group, n)));
        let points =
            |cube: Cube| (0..1 << axes).map(move |code| point(2, &cube.origin, &cube.axes, code));
        let mut points: Vec<_> = cubes.flat_map(points).collect();
        points.sort();
        assert_eq!(points.remove(0), vec![0; n]);
        assert!(points == high(field.elements(), 4), "degree {n}");
    }
}

fn check_values<F: FiniteField>(field: Field<F>, shape: Shape, levels: &[usize], values: &[i64]) {
    let (p, n, modulus, sums) =
        (F::CHARACTERISTIC, field.degree(), &field.modulus(), spectrum(field).unwrap());
    let count = u64::from(p).pow((n - 1 - shape.block_axes) as u32);
    let blocks: Vec<_> = (0..count).map(|i| digits(p, i, n)).collect();
    let settings = Kernel::available().cycle().zip(levels.iter().cycle());
    for (&value, (kernel, &level)) in values.iter().zip(settings) {
        let expected = sums.iter().filter(|&(_, sum)| sum == value).map(|(a, _)| a.coefficients());
        let expected: Vec<_> = expected.collect();
        let found = found(
            Setup { modulus, shape, goal: Goal::Value(&value.into()), level, seed: 7 },
            kernel,
            &blocks,
        );
        assert!(expected.iter().all(|a| found.binary_search(a).is_ok()), "{value} in {field}");
        assert!((1..2 * expected.len()).contains(&found.len()), "{value} in {field}");
    }
}

#[test]
fn whole_fields_give_every_element_with_a_value() {
    let shape = |axes, block_axes| Shape { axes, block_axes, isotropic: false };
    let binary = RuntimeField::new(Modulus::least(2, 17).unwrap());
    let values = [4, -4, 8, 12, -16, 100, -344, 512, 700, -620, 44, 256];
    check_values(binary.field::<2, 64>().unwrap(), shape(15, 14), &[7, 8, 9, 10], &values);
    let ternary = RuntimeField::new(Modulus::least(3, 10).unwrap());
    let values = [3, -3, 6, 9, -27, 243, -300, 471, 81, 12, -162, 33];
    check_values(ternary.field::<3, 64>().unwrap(), shape(8, 7), &[4, 5, 6, 6], &values);
}

/// The block of a chosen element yields that element, and nothing else, when its sum is sought.
fn check_planted<F: FiniteField>(field: Field<F>) {
    let (p, modulus) = (F::CHARACTERISTIC, &field.modulus());
    let block_axes = if p == 2 { 14 } else { 7 };
    let shape = Shape { axes: block_axes, block_axes, isotropic: false };
    let group = field.random(&mut crate::SeededRng::new(1)).coefficients();
    let space = Space::new(RuntimeField::new(modulus.clone()), shape, 1, 7);
    let cube = space.cubes(&group).remove(0);
    let a = point(p, &cube.origin, &cube.axes, 0x1195);
    let goal = Goal::Value(&kloosterman_sum(field.from_coefficients(&a).unwrap()));
    for kernel in Kernel::available() {
        let setup = || Setup { modulus, shape, goal, level: if p == 2 { 8 } else { 5 }, seed: 7 };
        assert_eq!(
            found(setup(), kernel, std::slice::from_ref(&group)),
            std::slice::from_ref(&a),
            "{field:?}, {kernel}"
        );
        assert!(setup().sieve(kernel).scanner().scan(&group, &AtomicBool::new(true)).is_none());
    }
}

#[test]
fn a_planted_value_is_found_in_a_large_field() {
    for modulus in [Modulus::least(2, 50).unwrap(), dense(2, 100)] {
        check_planted(RuntimeField::new(modulus).field::<2, 128>().unwrap());
    }
    for modulus in [Modulus::least(3, 31).unwrap(), dense(3, 70)] {
        check_planted(RuntimeField::new(modulus).field::<3, 128>().unwrap());
    }
}
