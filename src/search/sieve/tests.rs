//! The sieve against the scalar test, element by element.

use super::*;
use crate::arch::vector::VectorVisitor;
use crate::search::prime::Two;
use crate::sum::{kloosterman_sum, spectrum};
use crate::{Field, FiniteField, height};

fn build(setup: Setup, kernel: Kernel) -> Box<dyn Enumeration> {
    crate::search::prime::build(setup.modulus.characteristic(), kernel, setup)
}

/// The elements of every block whose digits are in `blocks`, as the sieve finds them.
fn found(setup: Setup, kernel: Kernel, blocks: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let sieve = build(setup, kernel);
    let mut cursor = sieve.cursor();
    let scan = |block: &Vec<u8>| {
        cursor.scan(&block[..sieve.block_digits()], &AtomicBool::new(false)).unwrap().suspects
    };
    let mut found: Vec<_> = blocks.iter().flat_map(scan).collect();
    found.sort();
    found
}

fn affine(axes: usize, block_axes: usize) -> Shape {
    Shape { axes, block_axes, subfield: false, isotropic: false }
}

/// A sieve with one cube for each group.
fn setup<'a>(modulus: &'a Modulus, shape: Shape, goal: Goal<'a>, level: usize) -> Setup<'a> {
    Setup { modulus, shape, goal, plan: Plan { level, cube_axes: shape.axes }, seed: 7 }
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

/// Each plan is a level and the axes of a cube.
fn check_whole_field<F: FiniteField>(
    field: Field<F>,
    shape: Shape,
    goal: usize,
    plans: &[(usize, usize)],
) {
    let (p, n, modulus) = (F::CHARACTERISTIC, field.degree(), &field.modulus());
    let expected = high(field.elements(), goal);
    let blocks: Vec<_> =
        (0..u64::from(p).pow((n - 1 - shape.block_axes) as u32)).map(|i| digits(p, i, n)).collect();
    for kernel in Kernel::available() {
        for &(level, cube_axes) in plans {
            let (goal, plan) = (Goal::Height(goal), Plan { level, cube_axes });
            let found = found(Setup { modulus, shape, goal, plan, seed: 7 }, kernel, &blocks);
            assert!(found == expected, "{field:?}, {kernel}, {plan:?}");
        }
    }
}

#[test]
fn whole_fields_give_exactly_their_high_elements_at_every_level() {
    let binary = RuntimeField::new(Modulus::least(2, 20).unwrap());
    let plans = [(5, 14), (6, 19), (7, 15), (8, 17), (9, 18), (10, 19), (11, 19)];
    check_whole_field(binary.field::<2, 64>().unwrap(), affine(19, 14), 11, &plans);
    let ternary = RuntimeField::new(Modulus::least(3, 12).unwrap());
    let plans = [(4, 7), (5, 9), (6, 11)];
    check_whole_field(ternary.field::<3, 64>().unwrap(), affine(11, 7), 6, &plans);
}

/// Compares a few blocks of a group, far apart and starting deep inside it, with the scalar test.
fn check_blocks<F: FiniteField>(field: Field<F>, shape: Shape, level: usize, goal: usize) {
    let (p, modulus) = (F::CHARACTERISTIC, &field.modulus());
    let in_group = shape.axes - shape.block_axes;
    let size = u64::from(p).pow(in_group as u32);
    let group = field.random(&mut crate::SeededRng::new(1)).coefficients();
    let mut blocks = [size / 3, 0, size - 1 - size / 3, size - 1]
        .map(|i| [digits(p, i, in_group), group.clone()].concat())
        .to_vec();
    blocks.dedup();
    let space = Space::new(RuntimeField::new(modulus.clone()), shape, 0, 7);
    let element = |digits: &Vec<u8>| field.from_coefficients(digits).unwrap();
    let mut elements = Vec::new();
    for Subspace { origin, axes } in space.subspaces(&group[..space.group_digits()]) {
        let (inner, outer) = axes.split_at(shape.block_axes);
        for block in &blocks {
            let mut span = vec![element(&combine(p, &origin, outer, block.clone()))];
            for axis in inner.iter().map(element) {
                let line = |&a: &F| [a, a + axis, a - axis].into_iter().take(p as usize);
                span = span.iter().flat_map(line).collect();
            }
            elements.extend(span);
        }
    }
    let expected = high(elements.into_iter(), goal);
    for kernel in Kernel::available() {
        let found = found(setup(modulus, shape, Goal::Height(goal), level), kernel, &blocks);
        assert!(found == expected, "{field:?}, {kernel}, {shape}, level {level}");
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
        let shape = Shape { isotropic: n >= 36, ..affine(16, 14) };
        let (level, goal) = if n % 2 == 0 { (10, 11) } else { (11, 14) };
        check_blocks(RuntimeField::new(modulus).field::<2, 128>().unwrap(), shape, level, goal);
    }
}

#[test]
fn ternary_blocks_lose_nothing() {
    let degrees = [13, 15, 18, 20, 21, 24, 26, 28, 30, 47, 64, 97];
    for modulus in degrees.map(|n| Modulus::least(3, n).unwrap()).into_iter().chain([dense(3, 37)])
    {
        let goal = if modulus.degree() % 2 == 0 { 7 } else { 9 };
        check_blocks(RuntimeField::new(modulus).field::<3, 128>().unwrap(), affine(11, 8), 6, goal);
    }
}

/// Each shape has more axes than its polynomial's degree, so a wrong degree would lose elements.
#[test]
fn special_cubes_lose_nothing_at_the_deepest_levels() {
    for (n, subfield, level) in [(46, true, 12), (50, true, 9), (44, true, 6), (47, false, 12)] {
        let shape = Shape { subfield, isotropic: true, ..affine(21, 14) };
        let field = RuntimeField::new(Modulus::least(2, n).unwrap());
        check_blocks(field.field::<2, 64>().unwrap(), shape, level, 12);
    }
    for (n, subfield, level) in [(26, true, 7), (28, true, 6), (30, true, 4), (25, false, 7)] {
        let shape = Shape { subfield, ..affine(11, 7) };
        let field = RuntimeField::new(Modulus::least(3, n).unwrap());
        check_blocks(field.field::<3, 64>().unwrap(), shape, level, 7);
    }
}

struct PiecesAfter<'a>(&'a [u8]);

impl VectorVisitor for PiecesAfter<'_> {
    type Output = usize;

    fn visit<V: Vector>(self, vector: V) -> usize {
        let modulus = Modulus::least(2, 40).unwrap();
        let sieve =
            Sieve::<Two, V>::new(setup(&modulus, affine(24, 14), Goal::Height(20), 7), vector);
        let mut cursor = sieve.cursor();
        cursor.scan(self.0, &AtomicBool::new(false));
        let mut hold = None;
        sieve.cubes.get(&mut hold, &self.0[10..], Vec::new)[0].pieces[0].count()
    }
}

#[test]
fn a_search_that_starts_deep_in_a_cube_samples_one_piece() {
    assert_eq!(Kernel::Portable.with_vectors(PiecesAfter(&[1; 25])), 1);
}

/// The groups hold each element of height at least `floor` once, and nothing else but 0.
fn check_partition<F: FiniteField>(field: Field<F>, shape: Shape, floor: usize) {
    let (p, n) = (F::CHARACTERISTIC, field.degree());
    let space = Space::new(RuntimeField::new(field.modulus()), shape, 0, 3);
    let groups = 0..u64::from(p).pow(space.group_digits() as u32);
    let subspaces = groups.flat_map(|group| space.subspaces(&digits(p, group, n)));
    let points = |Subspace { origin, axes }| {
        let codes = (0..p.pow(shape.axes as u32)).map(|i| newton::code(p, i as usize));
        codes.map(move |code| point(p, &origin, &axes, code))
    };
    let mut points: Vec<_> = subspaces.flat_map(points).collect();
    points.sort();
    assert_eq!(points.remove(0), vec![0; n]);
    assert!(points == high(field.elements(), floor), "{field}, {shape}");
}

#[test]
fn special_groups_leave_no_gap_and_do_not_overlap() {
    for (n, subfield) in (9..=14).map(|n| (n, false)).chain([10, 12, 14].map(|n| (n, true))) {
        let shape = Shape { subfield, isotropic: true, ..affine((n - 1) / 2 - 1, 0) };
        let field = RuntimeField::new(Modulus::least(2, n).unwrap());
        check_partition(field.field::<2, 64>().unwrap(), shape, 4);
    }
    for n in [4, 6, 8] {
        let shape = Shape { subfield: true, ..affine(n / 2 - 1, 0) };
        let field = RuntimeField::new(Modulus::least(3, n).unwrap());
        check_partition(field.field::<3, 64>().unwrap(), shape, 2);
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
        let found =
            found(setup(modulus, shape, Goal::Value(&value.into()), level), kernel, &blocks);
        assert!(expected.iter().all(|a| found.binary_search(a).is_ok()), "{value} in {field}");
        assert!((1..2 * expected.len()).contains(&found.len()), "{value} in {field}");
    }
}

#[test]
fn whole_fields_give_every_element_with_a_value() {
    let binary = RuntimeField::new(Modulus::least(2, 17).unwrap());
    let values = [4, -4, 8, 12, -16, 100, -344, 512, 700, -620, 44, 256];
    check_values(binary.field::<2, 64>().unwrap(), affine(15, 14), &[7, 8, 9, 10], &values);
    let ternary = RuntimeField::new(Modulus::least(3, 10).unwrap());
    let values = [3, -3, 6, 9, -27, 243, -300, 471, 81, 12, -162, 33];
    check_values(ternary.field::<3, 64>().unwrap(), affine(8, 7), &[4, 5, 6, 6], &values);
}

/// The block of a chosen element yields that element, and nothing else, when its sum is sought.
fn check_planted<F: FiniteField>(field: Field<F>) {
    let (p, modulus) = (F::CHARACTERISTIC, &field.modulus());
    let block_axes = if p == 2 { 14 } else { 7 };
    let shape =
        Shape { subfield: field.degree().is_multiple_of(2), ..affine(block_axes, block_axes) };
    let group = field.random(&mut crate::SeededRng::new(1)).coefficients();
    let space = Space::new(RuntimeField::new(modulus.clone()), shape, 1, 7);
    let cube = space.subspaces(&group).remove(0);
    let a = point(p, &cube.origin, &cube.axes, 0x1195);
    let goal = Goal::Value(&kloosterman_sum(field.from_coefficients(&a).unwrap()));
    for kernel in Kernel::available() {
        let setup = setup(modulus, shape, goal, if p == 2 { 8 } else { 5 });
        assert_eq!(
            found(setup, kernel, std::slice::from_ref(&group)),
            std::slice::from_ref(&a),
            "{field:?}, {kernel}"
        );
        assert!(build(setup, kernel).cursor().scan(&group, &AtomicBool::new(true)).is_none());
    }
}

#[test]
fn a_planted_value_is_found_in_a_large_field() {
    for modulus in [Modulus::least(2, 51).unwrap(), dense(2, 100)] {
        check_planted(RuntimeField::new(modulus).field::<2, 128>().unwrap());
    }
    for modulus in [Modulus::least(3, 31).unwrap(), dense(3, 70)] {
        check_planted(RuntimeField::new(modulus).field::<3, 128>().unwrap());
    }
}
