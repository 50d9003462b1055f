//! Elements and their operators.

use crate::error::{Result, is_big_endian};
use crate::field::{BaseField, with_fitting_field};
use crate::logarithms::Base;
use crate::write::{self, List, Text};
use crate::{interrupt, memory};
use kloosterman::field::{MAX_DEGREE, OwnedField, OwnedGf};
use kloosterman::internal::with_field;
use kloosterman::num_bigint::{BigInt, BigUint, Sign};
use kloosterman::{FiniteField, height, is_kloosterman_zero};
use pyo3::basic::CompareOp;
use pyo3::exceptions::{PyTypeError, PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use pyo3::{IntoPyObjectExt, intern};

type Object = PyResult<Py<PyAny>>;

/// An element of a `Field`, which makes it. It is immutable.
///
/// `int(a)` has the coefficients as its base-p digits, and elements are ordered as their integers.
/// `k * a` is repeated addition for any integer k. In the other operators an integer must be a
/// constant, from 1 - p to p - 1. An element equals no integer but its own, since equal objects must
/// hash alike: write `a == F(-1)`, not `a == -1`.
///
/// >>> F = kl.Field(2, 8)
/// >>> a = F(0x57) * F("t^7 + t + 1")
/// >>> a
/// Field(2, 8)(0xc1)
/// >>> print(a + 1, int(a**-1 * a), sep=", ")
/// t^7 + t^6, 1
#[pyclass(frozen, module = "kloosterman")]
pub struct Element {
    pub value: OwnedGf,
    /// The Python object of the value's field.
    pub field: Py<BaseField>,
}

impl Element {
    pub fn new(field: &Bound<'_, BaseField>, value: OwnedGf) -> Self {
        Self { value, field: field.clone().unbind() }
    }

    fn sibling(&self, py: Python<'_>, value: OwnedGf) -> Self {
        Self::new(self.field.bind(py), value)
    }

    /// The field, once there is memory for the tables that an operation may build.
    fn field_for_work(&self) -> Result<&OwnedField> {
        self.field.get().for_work()
    }

    /// The value of `other`, if that is an element of the same field.
    fn same_field<'a>(&self, other: &'a Bound<'_, PyAny>) -> Option<&'a OwnedGf> {
        let other = &other.cast::<Self>().ok()?.get().value;
        (other.field() == self.value.field()).then_some(other)
    }

    /// Applies `operation` to this and another operand. One that is not an element of this field
    /// goes through the method `Field._operand`, which converts it, refuses it or returns `None`.
    fn with(
        &self,
        other: &Bound<'_, PyAny>,
        symbol: &str,
        operation: impl FnOnce(&OwnedGf, &OwnedGf) -> Object,
    ) -> Object {
        let py = other.py();
        if let Some(other) = self.same_field(other) {
            return operation(&self.value, other);
        }
        let other = self.field.bind(py).call_method1(intern!(py, "_operand"), (other, symbol))?;
        match other.cast::<Self>() {
            Ok(other) => operation(&self.value, &other.get().value),
            Err(_) => Ok(py.NotImplemented()),
        }
    }

    fn arithmetic(
        &self,
        other: &Bound<'_, PyAny>,
        symbol: &str,
        operation: impl FnOnce(&OwnedGf, &OwnedGf) -> PyResult<OwnedGf>,
    ) -> Object {
        let py = other.py();
        self.with(other, symbol, |a, b| self.sibling(py, operation(a, b)?).into_py_any(py))
    }
}

/// Reads the degree of a subfield. The library checks that it divides the field's.
fn subfield(m: &BigInt) -> Result<usize> {
    let refusal = |_| PyValueError::new_err("the degree of a subfield must divide the field's");
    Ok(m.try_into().map_err(refusal)?)
}

fn inverse(a: &OwnedGf) -> PyResult<OwnedGf> {
    memory::reserve_for(a.field())?;
    let refusal = || PyZeroDivisionError::new_err(format!("0 has no inverse in {}", a.field()));
    a.inverse().ok_or_else(refusal)
}

#[pymethods]
impl Element {
    /// The field that this element belongs to.
    #[getter]
    fn field(&self, py: Python<'_>) -> Py<BaseField> {
        self.field.clone_ref(py)
    }

    /// The n coefficients, constant term first.
    fn coefficients<'py>(&self, py: Python<'py>) -> List<'py> {
        memory::reserve(0)?;
        write::list(py, self.value.coefficients())
    }

    /// The sum of the n conjugates, as an integer less than p.
    fn trace(&self) -> u8 {
        self.value.trace()
    }

    /// The product of the n conjugates, as an integer less than p.
    fn norm(&self) -> Result<u8> {
        self.field_for_work()?;
        Ok(self.value.norm())
    }

    /// The p^k-th power, where a negative k takes roots.
    #[pyo3(signature = (k = BigInt::from(1)), text_signature = "($self, k=1)")]
    fn frobenius(&self, py: Python<'_>, k: BigInt) -> Result<Self> {
        let k = i64::try_from(k % self.field_for_work()?.degree()).expect("it is below the degree");
        Ok(self.sibling(py, self.value.frobenius_power(k)))
    }

    /// The least of the conjugates, which all have the same Kloosterman sum.
    fn least_conjugate(&self, py: Python<'_>) -> Result<Self> {
        self.field_for_work()?;
        Ok(self.sibling(py, self.value.least_conjugate()))
    }

    /// A square root, or None for a non-square.
    fn sqrt(&self, py: Python<'_>) -> Result<Option<Self>> {
        self.field_for_work()?;
        Ok(self.value.sqrt().map(|root| self.sibling(py, root)))
    }

    /// The minimal polynomial over GF(p), as text that `Field` takes for a modulus.
    fn minimal_polynomial<'py>(&self, py: Python<'py>) -> Text<'py> {
        let owned = self.field_for_work()?;
        let polynomial = py.detach(|| -> Result<_> {
            with_field!(owned, MAX_DEGREE, field => {
                Ok(self.value.in_field(field)?.minimal_polynomial())
            })
        })?;
        write::text(py, polynomial)
    }

    /// The distinct conjugates a, a^p, a^(p^2) and so on, in that order.
    fn conjugates<'py>(&self, py: Python<'py>) -> List<'py> {
        let owned = self.field_for_work()?;
        let conjugates: Result<Vec<_>> = with_field!(owned, MAX_DEGREE, field => {
            let conjugates = self.value.in_field(field)?.conjugates().into_iter();
            conjugates.map(|a| Ok(self.sibling(py, owned.element(a)?))).collect()
        });
        write::list(py, conjugates?)
    }

    /// The degree over GF(p) of the least subfield that holds the element.
    fn subfield_degree(&self) -> Result<usize> {
        let owned = self.field_for_work()?;
        Ok(with_field!(owned, MAX_DEGREE, field => self.value.in_field(field)?.subfield_degree()))
    }

    /// The trace to the subfield GF(p^m), as an element of this field.
    fn trace_to(&self, py: Python<'_>, m: BigInt) -> Result<Self> {
        let (owned, m) = (self.field_for_work()?, subfield(&m)?);
        with_field!(owned, MAX_DEGREE, field => {
            Ok(self.sibling(py, owned.element(self.value.in_field(field)?.trace_to(m)?)?))
        })
    }

    /// The norm to the subfield GF(p^m), as an element of this field.
    fn norm_to(&self, py: Python<'_>, m: BigInt) -> Result<Self> {
        let (owned, m) = (self.field_for_work()?, subfield(&m)?);
        with_field!(owned, MAX_DEGREE, field => {
            Ok(self.sibling(py, owned.element(self.value.in_field(field)?.norm_to(m)?)?))
        })
    }

    /// The root of x^p - x = a that has no constant term, or None if the trace of a is not 0.
    fn solve_artin_schreier(&self, py: Python<'_>) -> Result<Option<Self>> {
        self.field_for_work()?;
        Ok(self.value.solve_artin_schreier().map(|root| self.sibling(py, root)))
    }

    /// The least k > 0 with a^k = 1. For many elements, keep a `UnitGroup`.
    fn multiplicative_order(&self, py: Python<'_>) -> Result<BigUint> {
        let (owned, a) = (self.field_for_work()?.clone(), self.value.clone());
        // Up to this degree, q − 1 is factored in a millisecond.
        interrupt::run(
            py,
            owned.degree() <= 40,
            move || with_field!(owned, MAX_DEGREE, field => Ok(a.in_field(field)?.multiplicative_order()?)),
        )
    }

    /// The least k >= 0 with base^k = a, as `kloosterman.log` gives it. By default the base is t.
    #[pyo3(signature = (base = None))]
    fn log(&self, py: Python<'_>, base: Option<&Bound<'_, PyAny>>) -> Result<BigUint> {
        let take = |base| -> PyResult<_> {
            Ok(self.field.bind(py).call1((base,))?.cast::<Self>()?.get().value.clone())
        };
        let base = Base { element: base.map(take).transpose()?, divisors: Vec::new() };
        let (logarithms, owned) = (self.field.get().logarithms(), self.field_for_work()?);
        Ok(logarithms.of_each(py, owned, base, vec![self.value.clone()])?.remove(0))
    }

    /// The integer in as many bytes as the field's largest needs. `Field.from_bytes` reads them.
    #[pyo3(signature = (byteorder = "big"))]
    fn to_bytes<'py>(&self, py: Python<'py>, byteorder: &str) -> Result<Bound<'py, PyBytes>> {
        memory::reserve(0)?;
        let a = &self.value;
        let bytes = if is_big_endian(byteorder)? { a.to_bytes_be() } else { a.to_bytes_le() };
        Ok(PyBytes::new(py, &bytes))
    }

    fn _latex_<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        this.py().import("kloosterman._latex")?.call_method1("formula", (this,))
    }

    fn _repr_latex_<'py>(this: &Bound<'py, Self>) -> Text<'py> {
        write::text(this.py(), format_args!("${}$", Self::_latex_(this)?))
    }

    fn _is_zero(&self) -> Result<bool> {
        let owned = self.field_for_work()?;
        Ok(with_fitting_field!(owned, field => is_kloosterman_zero(self.value.in_field(field)?)))
    }

    fn _height(&self) -> Result<usize> {
        let owned = self.field_for_work()?;
        Ok(with_fitting_field!(owned, field => height(self.value.in_field(field)?)?))
    }

    fn __add__(&self, other: &Bound<'_, PyAny>) -> Object {
        self.arithmetic(other, "+", |a, b| Ok(a + b))
    }

    fn __radd__(&self, other: &Bound<'_, PyAny>) -> Object {
        self.__add__(other)
    }

    fn __sub__(&self, other: &Bound<'_, PyAny>) -> Object {
        self.arithmetic(other, "-", |a, b| Ok(a - b))
    }

    fn __rsub__(&self, other: &Bound<'_, PyAny>) -> Object {
        self.arithmetic(other, "-", |a, b| Ok(b - a))
    }

    fn __mul__(&self, other: &Bound<'_, PyAny>) -> Object {
        self.arithmetic(other, "*", |a, b| Ok(a * b))
    }

    fn __rmul__(&self, other: &Bound<'_, PyAny>) -> Object {
        self.__mul__(other)
    }

    fn __truediv__(&self, other: &Bound<'_, PyAny>) -> Object {
        self.arithmetic(other, "/", |a, b| Ok(a * inverse(b)?))
    }

    fn __rtruediv__(&self, other: &Bound<'_, PyAny>) -> Object {
        self.arithmetic(other, "/", |a, b| Ok(b * inverse(a)?))
    }

    fn __neg__(&self, py: Python<'_>) -> Self {
        self.sibling(py, -&self.value)
    }

    fn __pos__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __pow__(&self, exponent: BigInt, modulo: &Bound<'_, PyAny>) -> PyResult<Self> {
        if !modulo.is_none() {
            return Err(PyTypeError::new_err("pow() of a field element takes no third argument"));
        }
        memory::reserve(0)?;
        let (sign, mut size) = exponent.into_parts();
        let base = if sign == Sign::Minus { inverse(&self.value)? } else { self.value.clone() };
        if size.bits() > 64 {
            // Reduce it modulo q − 1, but to the range from 1 to q − 1, so that 0^k stays 0.
            size = (size - 1u8) % (base.field().order() - 1u8) + 1u8;
        }
        Ok(self.sibling(modulo.py(), base.power(&size)))
    }

    fn __richcmp__(&self, other: &Bound<'_, PyAny>, comparison: CompareOp) -> Object {
        let py = other.py();
        let compare = |a: &OwnedGf, b: &OwnedGf| comparison.matches(a.cmp(b)).into_py_any(py);
        if !matches!(comparison, CompareOp::Eq | CompareOp::Ne) || self.same_field(other).is_some()
        {
            return self.with(other, "<", compare);
        }
        let this = self.sibling(py, self.value.clone());
        let is_equal = self.field.bind(py).call_method1(intern!(py, "_equals"), (this, other))?;
        match is_equal.extract::<Option<bool>>()? {
            Some(is_equal) => (is_equal == matches!(comparison, CompareOp::Eq)).into_py_any(py),
            None => Ok(py.NotImplemented()),
        }
    }

    /// The hash of the element's integer, to which it is equal.
    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.__int__()?.into_pyobject(py)?.hash()
    }

    fn __bool__(&self) -> bool {
        !self.value.is_zero()
    }

    fn __int__(&self) -> Result<BigUint> {
        memory::reserve(0)?;
        Ok(self.value.to_integer())
    }

    fn __str__<'py>(&self, py: Python<'py>) -> Text<'py> {
        write::text(py, &self.value)
    }

    fn __repr__<'py>(&self, py: Python<'py>) -> Text<'py> {
        let (field, integer) = (self.field.bind(py).repr()?, self.__int__()?);
        // Hexadecimal shows the coefficients only for p = 2.
        if self.value.field().characteristic() == 2 {
            return write::text(py, format_args!("{field}({integer:#x})"));
        }
        write::text(py, format_args!("{field}({integer})"))
    }

    fn __reduce__(&self, py: Python<'_>) -> Result<(Py<BaseField>, (BigUint,))> {
        Ok((self.field(py), (self.__int__()?,)))
    }
}
