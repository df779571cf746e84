package org.gemtrack.shape;

/** A small symmetric, positive definite system, solved in place without allocating. */
final class Cholesky {
    /** Row after row. Only the lower triangle is read. */
    final double[] matrix;

    private final int size;
    private final double[] inverseDiagonal;

    Cholesky(int size) {
        this.size = size;
        matrix = new double[size * size];
        inverseDiagonal = new double[size];
    }

    /** Replaces the matrix by its factor; false if it is not positive definite. */
    boolean factor() {
        for (int a = 0; a < size; a++) {
            for (int b = 0; b <= a; b++) {
                double sum = matrix[a * size + b];
                for (int c = 0; c < b; c++) {
                    sum -= matrix[a * size + c] * matrix[b * size + c];
                }
                if (a > b) {
                    matrix[a * size + b] = sum * inverseDiagonal[b];
                } else if (sum > 1e-15 * matrix[a * size + a]) {
                    inverseDiagonal[a] = 1 / Math.sqrt(sum);
                } else {
                    return false;
                }
            }
        }
        return true;
    }

    /** Returns v·M⁻¹·v. It replaces v by L⁻¹·v, where L is the factor, so two such vectors multiply to u·M⁻¹·v. */
    double inverseSquare(double[] vector) {
        double square = 0;
        for (int a = 0; a < size; a++) {
            double sum = vector[a];
            for (int b = 0; b < a; b++) {
                sum -= matrix[a * size + b] * vector[b];
            }
            vector[a] = sum * inverseDiagonal[a];
            square += vector[a] * vector[a];
        }
        return square;
    }

    /** Replaces v by M⁻¹·v. */
    void solve(double[] vector) {
        inverseSquare(vector);
        for (int a = size - 1; a >= 0; a--) {
            double sum = vector[a];
            for (int b = a + 1; b < size; b++) {
                sum -= matrix[b * size + a] * vector[b];
            }
            vector[a] = sum * inverseDiagonal[a];
        }
    }

    double rootDeterminant() {
        double product = 1;
        for (double inverse : inverseDiagonal) {
            product /= inverse;
        }
        return product;
    }
}
