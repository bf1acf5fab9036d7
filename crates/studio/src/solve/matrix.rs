//! Products of dense matrices that lie in slices.

/// A matrix whose rows and columns lie so many places apart.
#[derive(Clone, Copy)]
pub struct Matrix<'a> {
    numbers: &'a [f64],
    size: [usize; 2],
    strides: [usize; 2],
}

impl<'a> Matrix<'a> {
    /// Its columns lie `stride` apart.
    pub fn by_columns(numbers: &'a [f64], size: [usize; 2], stride: usize) -> Self {
        Self { numbers, size, strides: [1, stride] }
    }

    /// All the `numbers`, in rows of this `width`.
    pub fn by_rows(numbers: &'a [f64], width: usize) -> Self {
        Self { numbers, size: [numbers.len() / width, width], strides: [width, 1] }
    }

    pub fn transposed(self) -> Self {
        let flipped = |[a, b]: [usize; 2]| [b, a];
        Self { size: flipped(self.size), strides: flipped(self.strides), ..self }
    }

    /// So many rows from the `first`.
    pub fn rows(self, first: usize, count: usize) -> Self {
        let numbers = self.numbers.get(first * self.strides[0]..).unwrap_or_default();
        Self { numbers, size: [count, self.size[1]], ..self }
    }

    pub fn height(self) -> usize {
        self.size[0]
    }

    /// Adds its product with `other`, times `factor`, to the rows of `sum`.
    pub fn add_to_rows(self, other: Self, factor: f64, sum: &mut [f64]) {
        self.add_product(other, factor, sum, [other.size[1], 1]);
    }

    /// The same, for a `sum` whose columns lie `stride` apart.
    pub fn add_to_columns(self, other: Self, factor: f64, sum: &mut [f64], stride: usize) {
        assert!(stride >= self.size[0]);
        self.add_product(other, factor, sum, [1, stride]);
    }

    fn add_product(self, other: Self, factor: f64, sum: &mut [f64], strides: [usize; 2]) {
        let ([rows, inner], columns) = (self.size, other.size[1]);
        if rows == 0 || inner == 0 || columns == 0 {
            return;
        }
        let whole = Matrix { numbers: sum, size: [rows, columns], strides };
        let last =
            |own: Matrix| (own.size[0] - 1) * own.strides[0] + (own.size[1] - 1) * own.strides[1];
        assert!(
            other.size[0] == inner
                && [self, other, whole].into_iter().all(|own| last(own) < own.numbers.len())
        );
        let [a, b, c] =
            [self.strides, other.strides, strides].map(|own| own.map(|stride| stride as isize));
        let (left, right, sum) = (self.numbers.as_ptr(), other.numbers.as_ptr(), sum.as_mut_ptr());
        // SAFETY: each matrix lies within its slice, as was just checked, and no two places of the sum overlap.
        unsafe {
            matrixmultiply::dgemm(
                rows, inner, columns, factor, left, a[0], a[1], right, b[0], b[1], 1.0, sum, c[0],
                c[1],
            );
        }
    }
}
