//! The program: its options, its input and output, and the commands that need no search.
#![cfg(feature = "cli")]

#[path = "common/nist.rs"]
#[allow(dead_code, reason = "each test file uses its own part")]
mod nist;
mod program;

use program::{Run, finish, program, run, words};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};

/// The zeros of Ahmadi and Granger, as their paper's source has them.
const BINARY_ZERO: &str = r"\begin{eqnarray*}
a & = & t^{74} + t^{73} + t^{68} + t^{67} + t^{66} + t^{65} + t^{63} + t^{62} + t^{59} + t^{57} + t^{56} + t^{55} + t^{52}\\
  & + & t^{44} + t^{43} + t^{41} + t^{40} + t^{39} + t^{38} + t^{37} + t^{36} + t^{35} + t^{34} + t^{31} + t^{30} + t^{29}\\
  & + & t^{28} + t^{25} + t^{24} + t^{23} + t^{22} + t^{19} + t^{16} + t^{15} + t^{14} + t^{13} + t^{12} + t^{11} + t^{8}\\
  & + & t^{7} + t^{6} + t^5 + t^4 + t^3 + t^2 + t,
\end{eqnarray*}";
const TERNARY_ZERO: &str = r"\begin{eqnarray*}
a & = & t^{46} + t^{45} - t^{44} - t^{42} + t^{39} - t^{38} - t^{36} - t^{35} - t^{33} - t^{31} - t^{30} + t^{29} + t^{28}\\
  & + & t^{26} + t^{25} - t^{24} - t^{22} - t^{21} + t^{20} - t^{19} - t^{17} + t^{16} - t^{15} + t^{14} + t^{13} - t^{11}\\
  & + & t^{10} - t^9 - t^7 + t^6 + t^5 + t^4 -t^2 + 1,
\end{eqnarray*}";
const TERNARY_MODULUS: &str = "t^{47} -t^4 - t^2 - t + 1";

const COMMANDS: [&str; 15] = [
    "order",
    "walsh",
    "bent",
    "test",
    "find",
    "known",
    "sum",
    "spectrum",
    "moments",
    "weights",
    "heights",
    "zeros",
    "count",
    "field",
    "completions",
];

/// Reads elements of GF(2^8), and prints them as integers.
fn read(input: impl AsRef<[u8]>) -> Run {
    run(&words("test --field 2^8 --format json --print-as integer"), input)
}

#[test]
fn the_papers_elements_are_zeros_on_every_back_end() {
    for (field, modulus, n, latex, curves) in [
        ("2^75", "t^{75} + t^6 + t^3 + t + 1", 75, BINARY_ZERO, ["weierstrass", "lambda"]),
        ("3^47", TERNARY_MODULUS, 47, TERNARY_ZERO, ["weierstrass", "hessian"]),
    ] {
        // What copying from the typeset page gives.
        let page = latex.replace("\\begin{eqnarray*}", "").replace("\\end{eqnarray*}", "");
        let page = page.replace(['{', '}', '&', '\\'], "").replace('-', "−");
        for (curve, text) in curves.iter().flat_map(|curve| [(curve, latex), (curve, &page)]) {
            let args =
                ["test", "--field", field, "--modulus", modulus, "--curve", curve, "--format=json"];
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, text).unwrap();
            for source in [&[text][..], &["--file", file.path().to_str().unwrap()]] {
                let run = run(&[&args, source].concat(), "").succeeds();
                assert_eq!(
                    (run.column("height"), run.column("zero")),
                    (vec![json!(n)], vec![json!(true)])
                );
            }
        }
    }
}

#[test]
fn results_in_the_smallest_fields() {
    // Over GF(3), K(1) = 0 and K(−1) = 3 by the definition; both curves have height 1.
    let sums = run(&words("sum 0 1 -1 --field 3 --format json"), "").succeeds();
    assert_eq!(sums.column("sum"), ["0", "0", "3"]);
    let tests = run(&words("test 1 -1 --field 3"), "").succeeds();
    assert_eq!(
        tests.out,
        "# GF(3^1), modulus t + 1\n\
         a = 1, height = 1, zero = true, generator = [1, 1]\n\
         a = 2, height = 1, zero = false, generator = [2, 2]\n"
    );
    // K(1) = 2 over GF(2).
    let json = run(&words("sum 1 --field 2 --format json"), "").succeeds();
    assert_eq!(json.out, "{\"field\":\"2^1\",\"modulus\":\"t + 1\",\"a\":\"1\",\"sum\":\"2\"}\n");
}

#[test]
fn fields_and_moduli_as_people_type_them() {
    let modulus = |line| run(&words(line), "").succeeds().column("modulus");
    for line in ["field --format json --field 2**8", "--format json --field GF(256) field"] {
        assert_eq!(modulus(line), ["t^8 + t^4 + t^3 + t + 1"]);
    }
    for line in [
        "field --format json --field 256 --modulus conway",
        "field --format json --field 256 --modulus 11d --read-as hex",
        "field --format json --field 256 --modulus -x^8+x^4+x^3+x^2+1",
    ] {
        assert_eq!(modulus(line), ["t^8 + t^4 + t^3 + t^2 + 1"]);
    }
    for (line, cause) in [
        ("field", "--field 2^75"),
        ("find --field 5^2", "no zeros"),
        ("field --field 2^1025", "1024"),
        ("field --field 2^8 --modulus x^8+1", "reducible"),
        ("field --field 2^9 --modulus 0x11b", "has degree 8"),
        ("field --field 2^8 --modulus 100011101", "if the digits are binary, write 0b100011101"),
        ("field --field 2^8 --modulus 435", "if the digits are octal, write 0o435"),
        ("field --field 2^8 --modulus 0x1b", "left out, write t^8 + t^4 + t^3 + t + 1"),
        ("sum --field 2^8 Z(2^8)", "--modulus conway"),
        ("field --field 2^8 --modulus 11b", "--read-as hex"),
        ("field --field 2^93 --modulus conway", "no Conway polynomial"),
        ("test --field 2^8 --curve hessian 1", "characteristic 3"),
        ("test --field 3^2 --curve lambda 1", "characteristic 2"),
        ("test --field 2^8 t^2 + t", "quotes"),
        ("test --field 2^8 --file no-such-file", "no-such-file"),
        ("test --field 2^8 --file .", "cannot read"),
        ("test --field 2^8 [1,0]", "--read-as constant-first or --read-as constant-last"),
    ] {
        run(&words(line), "").fails(cause);
    }
}

#[test]
fn the_standards_curves_work_as_printed() {
    // The order of B-163 in FIPS 186 is twice a prime.
    let line = "order --field 2^163 --a 1 --b 0x20a601907b8c953ca1481eb10512f78744a3205fd";
    let b163 = run(&words(&format!("{line} --format json")), "").succeeds();
    assert_eq!(b163.column("order"), ["11692013098647223345629484885752781378513686403174"]);
    for curve in nist::CURVES {
        let exponents: Vec<_> = curve.exponents.iter().map(usize::to_string).collect();
        let (n, modulus, b) = (&exponents[0], exponents.join(","), curve.b);
        let line = format!("order --format json --field 2^{n} --modulus {modulus} --a 0 --b {b}");
        let run = run(&words(&line), "").succeeds();
        assert_eq!(run.column("order"), [curve.points().to_string()], "{}", curve.name);
    }
}

/// Each curve has its published order with the modulus that the note names, or else with ours.
#[test]
fn a_note_names_the_modulus_of_each_standard() {
    for row in include_str!("data/standard-curves.txt").lines().filter(|row| !row.starts_with('#'))
    {
        let [name, n, a, b, order, ..] = words(row)[..] else { panic!("{row}") };
        let field = format!("2^{n}");
        let args = ["order", "--format=json", "--field", &field, "--a", a, "--b", b];
        let ours = run(&args, "").succeeds();
        let noted = ours.err.split('"').skip(1).step_by(2);
        let theirs = |modulus| run(&[&args[..], &["--modulus", modulus]].concat(), "").succeeds();
        let orders: Vec<_> = noted.map(|modulus| theirs(modulus).column("order")).collect();
        assert!(
            ours.column("order") == [order] || orders.iter().any(|found| found == &[order]),
            "{name}"
        );
    }
}

#[test]
fn a_modulus_in_octal() {
    let read = |options: &str| {
        run(&words(&format!("sum --field 2^7 --format json {options}")), "").succeeds()
    };
    let decimal = read("--modulus 211 10");
    assert_eq!(decimal.column("modulus"), ["t^7 + t^6 + t^4 + t + 1"]);
    assert!(decimal.err.contains("in octal it would be t^7 + t^3 + 1"));
    for (options, a) in [
        ("--read-as octal", "t^3"),
        ("--read-modulus-as octal", "t^3 + t"),
        ("--read-modulus-as octal --read-as hex", "t^4"),
    ] {
        let octal = read(&format!("--modulus 211 10 {options}"));
        assert_eq!([octal.column("modulus"), octal.column("a")], [["t^7 + t^3 + 1"], [a]]);
        assert_eq!(octal.err, "");
    }
    assert_eq!(read("--modulus 131 1").err, "");
}

/// The orders are PARI's, with the default moduli.
#[test]
fn curves_as_other_systems_print_them() {
    let order = |field, curve| run(&["order", "--format=json", "--field", field, curve], "");
    for (field, points, curves) in [
        ("2^8", "288", &["[1,0,0,0,3]", "ellinit([1, 0, 0, 0, -5])", "y^2+xy=x^3+3"][..]),
        (
            "3^5",
            "275",
            &[
                "[0, -1, 1, -10, -20]",
                "y^2+y=x^3-x^2-10x-20",
                "Elliptic Curve defined by y^2 + y = x^3 - x^2 - 10*x - 20 over Rational Field",
                "x³ − x² − 10x − 20 = y² + y",
                "y**2 + y - x**3 + x**2 + 10*x + 20 = 0",
            ],
        ),
        (
            "3^5",
            "260",
            &[
                "(z5, z5^2 + 1, 2, 0, 2*z5^4 + z5)",
                "E = [x, x^2 + 1, 2, 0, 2*x^4 + x]",
                "[t, t^2 + 1, 2, 0, 2*t^4 + t, t, t, t, t, t, t, t, t, Vecsmall([4]), [t], [0, 0]]",
                "Elliptic Curve defined by y^2 + z5*x*y + 2*y = x^3 + (z5^2+1)*x^2 + (2*z5^4+z5) over Finite Field in z5 of size 3^5",
                "Elliptic Curve defined by y^2 + F.1*x*y - y = x^3 + x^2 + F.1^2*x^2 - F.1^4 + F.1 over GF(3^5)",
                r"y^2+axy-y=x^{3}+\left(a^{2} + 1\right)x^{2}-a^{4}+a",
            ],
        ),
    ] {
        for curve in curves {
            assert_eq!(order(field, curve).succeeds().column("order"), [points], "{curve}");
        }
    }
    assert!(order("2^8", "[1,0,0,0,3]").err.contains("so 3 is 1"));
    assert_eq!(order("2^8", "[1,0,0,0,0x3]").column("order"), ["240"]);
    for (curve, cause) in [
        ("[1, 1]", "not five"),
        ("[1, u, 0, 0, z^2 + 1]", "two variables, u and z"),
        ("y^2 + x*y = x^3 + w_1*x^2 + w_2", "two variables"),
        ("y^2 + x*y = x^4 + 1", "x^4 is no term"),
        ("y^2 + x*y = x^3 + x^2*t", "no term"),
        ("y^2 + x*y = x^2 + 1", "x^3 on the other"),
        ("y^2 + x*y = x^3 +", "missing"),
        ("y^2 + x*y = x^3 + a over Finite Field in a of size 2^4", "over GF(2^4)"),
        ("[1, 0, 0, 0, 1/3]", "a6: "),
    ] {
        order("2^8", curve).fails(cause);
    }
}

#[test]
fn orders_of_general_curves() {
    // y² = x³ − x + 1 has two points over each x in GF(3).
    let curve = run(&words("order --field 3 --a4 -1 --a6 1"), "").succeeds();
    assert!(curve.out.ends_with("order = 7, trace = -3, j = 0, supersingular = true\n"));
    // y² + y = x³ has nine points over GF(4).
    let curve = run(&words("order --field 4 --a3 1 --format json"), "").succeeds();
    assert_eq!(curve.column("order"), ["9"]);
    for (options, cause) in [
        ("2^8", "name the curve"),
        ("2^8 --a1 1", "singular"),
        ("2^8 --a 1", "--b"),
        ("2^8 --a 1 --b 1 --a3 1", "cannot be used with"),
        ("2^8 --a 1 --b 256", "--b: "),
        ("3^5 --a 1 --b 1", "characteristic 2"),
        ("2^254 --a1 1 --a2 u --a6 z^2+1", "two variables, u and z"),
    ] {
        run(&words(&format!("order --field {options}")), "").fails(cause);
    }
}

#[test]
fn walsh_counts_the_coefficients_of_all_its_terms() {
    let rows = |line: &str| {
        let run = run(&words(&format!("walsh --format json --field {line}")), "").succeeds();
        let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
        let counts = run.column("count");
        Vec::from_iter(
            run.column("value")
                .iter()
                .zip(&counts)
                .map(|(w, k)| format!("{}: {}", text(w), text(k))),
        )
    };
    // Welch's function, and the same with a linear term and a pair that cancels.
    assert_eq!(rows("2^11 x^35"), ["-64: 496", "0: 1024", "64: 528"]);
    assert_eq!(rows("2^11 x^-1 -x x^35 x^-2"), rows("2^11 x^35"));
    // The sums of 1 + 2ω, 1 + 1 + ω² and again that.
    assert_eq!(rows("3^1 x^2"), ["1 - 1*w: 2", "1 + 2*w: 1"]);
    for (line, cause) in
        [("2^8 (x+1)*x^3", "of its own"), ("2^40 x^3", "fewer than 2^31"), ("5^2 x", "2 or 3")]
    {
        run(&words(&format!("walsh --field {line}")), "").fails(cause);
    }
}

#[test]
fn bent_takes_other_exponents_and_even_degrees() {
    let bent = |line: &str| run(&words(&format!("bent --format json --field {line}")), "");
    assert_eq!(bent("2^4 1 --exponent -14").succeeds().column("function"), ["Tr(x^(3*(2^4 - 1)))"]);
    bent("2^4 1 --exponent 34").fails("shares the factor 17");
    assert_eq!(bent("2^2 1").succeeds().column("family"), ["Mesnager"]);
}

#[test]
fn truth_tables_are_bent() {
    for (search, family) in [("--value 0", "Dillon"), ("--value 4", "Mesnager")] {
        let found = run(&words(&format!("find --field 2^5 {search}")), "").succeeds().out;
        let bent = run(&words("bent - --truth-table --format json"), found).succeeds();
        assert_eq!([bent.column("family"), bent.column("domain")], [[family], ["2^10"]]);
        let table = bent.column("truth_table")[0].as_str().unwrap().as_bytes().to_vec();
        // Every derivative of a bent function is balanced.
        for step in 1..1024 {
            assert_eq!((0..1024).filter(|&x| table[x] == table[x ^ step]).count(), 512);
        }
    }
    assert!(run(&words("bent --field 3^30"), "").succeeds().out.contains("Helleseth"));
    run(&words("bent --field 2^8 1"), "").fails("K(");
    run(&words("bent --field 2^40 --truth-table"), "").fails("memory");
    run(&words("bent --field 2^600 1"), "").fails("1024");
}

#[test]
fn many_elements_keep_their_order() {
    let elements: Vec<String> = (1..729).map(|a| a.to_string()).collect();
    let results = |command: &str| {
        let line = format!("{command} --field 3^6 --format json --print-as integer");
        let run = run(&words(&line), elements.join("\n")).succeeds();
        assert_eq!(run.column("a"), elements);
        run
    };
    let (sums, single, batch) =
        (results("sum --threads 3"), results("test"), results("test --no-generator"));
    let zeros: Vec<bool> = sums.column("sum").iter().map(|sum| sum == "0").collect();
    assert_eq!(batch.column("zero"), zeros);
    assert_eq!(batch.column("height"), single.column("height"));
    let run = run(&words("test 1 0 2 --no-generator --field 3^6 --format json"), "");
    assert_eq!(run.fails("element 2").column("a"), ["1", "2"]);
}

#[test]
fn the_kernel_can_be_chosen() {
    let with = |kernel| {
        let mut command = program(&words("field --field 2^8 --format json"));
        command.env("KLOOSTERMAN_KERNEL", kernel);
        finish(command, b"")
    };
    assert_eq!(with("portable").succeeds().column("kernel"), ["portable"]);
    with("abacus").fails("KLOOSTERMAN_KERNEL");
}

#[test]
fn signed_elements_are_not_options() {
    let line = "sum -t -t^2+1 --field 3^3 -1 --print-as hex --format json";
    assert_eq!(run(&words(line), "").succeeds().column("a"), ["0x6", "0x13", "0x2"]);
}

#[test]
fn files_as_they_are_saved() {
    let text = "# Größe\n\n\"0x21\"\n,,\n  α⁵ + α  // Magma\nt^5 +\n    t +\n# é\n    1\n3\\\n6;\n\
                a = t^5\n  + t^2 + 1\n% LaTeX\n\\\\ PARI\n'38',,";
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let latin: Vec<u8> = text.replace("α⁵ + α", "34").chars().map(|c| c as u8).collect();
    let files: [Vec<u8>; 11] = [
        text.into(),
        marked.clone().into(),
        (text.replace('\n', "\r\n") + "\r\n\x1a").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\r\n").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        latin,
    ];
    for bytes in files {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        let mut args = words("test --field 2^8 --format json --print-as integer --file");
        args.push(file.path().to_str().unwrap());
        assert_eq!(run(&args, "").succeeds().column("a"), ["33", "34", "35", "36", "37", "38"]);
    }
    read(b"\x1f\x8b\x08\0\n5\n").fails("gzip");
}

#[test]
fn a_bad_line_loses_no_good_one() {
    let long = "1".repeat((1 << 20) + 1);
    let wrapped = "t +\n".repeat(300_000) + "1";
    for (bad, cause) in [
        ("Zeros of 3 May", "line 2, column 7"),
        ("element", "line 2, column 1: element is a word"),
        ("n = 8", "line 2: n is not an element"),
        ("------", "line 2"),
        ("0", "line 2"),
        ("256", "not below 2^8"),
        ("t^2 +\n", "line 2, column 6: the text ends"),
        ("t^2 +\n y", "lines 2 to 3"),
        ("{\"a\": 1.5}", "line 2: the value of \"a\" must be a string"),
        ("{\"a\": \"t\"", "line 2: this is not one whole object"),
        (&long, "line 2: the line is longer than the limit of 1 MiB"),
        (&wrapped, "lines 2 to 300002: the text is longer than the limit"),
    ] {
        let run = read(format!("0x05\r\n{bad}\r\nt^2 + t\r\n")).fails(cause);
        assert_eq!(run.column("a"), ["5", "6"], "{cause}");
    }
    assert_eq!(read("t^2 +\n0x07\n").fails("line 1").column("a"), ["7"]);
    assert_eq!(read("My zeros\na\n7\na\n").fails("line 2: a lone letter").column("a"), ["7", "2"]);
    assert_eq!(read(b"t\xb2\n7\n").fails("UTF-8").column("a"), ["7"]);
    run(&words("test --field 2^8 1 x+y"), "").fails("element 2, column 3");
}

#[test]
fn a_leading_minus_starts_an_element_unless_indented() {
    let args = words("sum --field 3^3 --format json");
    let run = run(&args, "t^2\n- t\n- t^2\n    - 1\n").succeeds();
    assert_eq!(run.column("a"), ["t^2", "2*t", "2*t^2 + 2"]);
}

/// The logarithms are PARI's.
#[test]
fn elements_print_as_powers_of_t() {
    let column = |line: &str, key| {
        run(&words(&format!("{line} --format json --print-as power")), "").succeeds().column(key)
    };
    assert_eq!(
        column("sum 0 1 t t+1 --field 2^8 --modulus conway", "a"),
        ["0", "t^0", "t^1", "t^25"]
    );
    assert_eq!(column("order [1,0,0,0,t] --field 2^64", "j"), ["t^18446744073709551614"]);
    assert_eq!(column("hyper --rank 3 0 t+2 --field 3^5", "a"), ["0", "t^5"]);
    assert_eq!(column("sum 0 4 t+1 --field 5^2 --modulus t^2+4*t+2", "a"), ["0", "t^12", "t^22"]);
}

#[test]
fn powers_are_refused_before_any_work() {
    let refusal = |line: &str, cause| {
        assert_eq!(run(&words(&format!("{line} --print-as power")), "").fails(cause).out, "");
    };
    refusal("known --field 2^8", "its order is 51, not 2^8 - 1: choose --modulus conway");
    refusal("sum 1 --field 5^1", "t is not primitive");
    refusal("find --field 2^127", "prime factor 170141183460469231731687303715884105727");
    refusal("sum 1 --field 2^571", "too large for logarithms");
    refusal("sum 1 --field 5^47", "too large for logarithms");
    // This command prints no element.
    run(&words("count --field 2^8 --print-as power"), "").succeeds();
}

#[test]
fn output_pipes_into_input_with_its_modulus() {
    for format in ["text", "json"] {
        for notation in ["polynomial", "hex", "integer", "power"] {
            let line = format!(
                "test 37 0xf0 --field 2^8 --modulus conway --format {format} --print-as {notation}"
            );
            let written = run(&words(&line), "").succeeds().out;
            for line in ["sum", "sum --field 2^8 --modulus 0x11d --read-as hex"] {
                let run = run(&words(&format!("{line} --format json --print-as hex")), &written)
                    .succeeds();
                assert_eq!(run.column("a"), ["0x25", "0xf0"]);
                assert_eq!(run.column("modulus"), ["t^8 + t^4 + t^3 + t^2 + 1"; 2]);
            }
            assert_eq!(read(&written).fails("has the modulus t^8 + t^4 + t^3 + t^2 + 1").out, "");
            run(&words("sum --field 2^9"), &written).fails("GF(2^8)");
        }
    }
    read(r#"{"field": "2^8", "modulus": "t^8 + 1", "a": "t"}"#).fails("reducible");
    assert_eq!(run(&words("sum --field 4"), "").succeeds().out, "# GF(2^2), modulus t^2 + t + 1\n");
}

#[test]
fn results_come_while_the_input_is_open_and_a_closed_pipe_is_quiet() {
    let mut child = program(&words("sum --field 2^8 --format json")).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut results = BufReader::new(child.stdout.take().unwrap()).lines();
    for element in ["t", "t^2 + 1"] {
        writeln!(input, "{element}").unwrap();
        assert!(results.next().unwrap().unwrap().contains(&format!("\"a\":\"{element}\"")));
    }
    drop(results);
    while writeln!(input, "t").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let mut command = program(&words("field --field 2^8"));
    command.stdout(std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap());
    finish(command, b"").fails("cannot write");
}

#[test]
fn every_command_has_an_example_and_completes() {
    let script = run(&["completions", "bash"], "").succeeds().out;
    for command in COMMANDS {
        let help = run(&[command, "--help"], "").succeeds().out;
        let (_, examples) = help.split_once("\nExample").expect(command);
        assert!(examples.contains(&format!("kloosterman {command} ")), "{help}");
        assert!(script.contains(&format!("kloosterman,{command})")), "{command}");
    }
}
