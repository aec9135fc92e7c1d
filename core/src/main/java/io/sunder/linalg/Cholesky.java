package io.sunder.linalg;

/** The factor L L' of a symmetric matrix on a set of its indices, which grows and shrinks in O(size^2) a step. */
public final class Cholesky {
    /** Relative to its diagonal entry, a smaller squared pivot means a column that the others already span. */
    private static final double DEPENDENT = 1e-13;

    private final double[][] matrix;
    private final double ridge;
    private final int[] members;
    /** [member][earlier member]. */
    private final double[][] lower;

    private int size;

    /** Starts with no indices; {@code ridge} is added to the diagonal. */
    public Cholesky(double[][] matrix, double ridge, int capacity) {
        this.matrix = matrix;
        this.ridge = ridge;
        members = new int[capacity];
        lower = new double[capacity][capacity];
    }

    /** Factors all of a positive semi-definite matrix, with a {@code ridge} that lifts it clear of rounding errors. */
    public static Cholesky whole(double[][] matrix, double ridge) {
        Cholesky factor = new Cholesky(matrix, ridge, matrix.length);
        for (int i = 0; i < matrix.length; i++) {
            if (!factor.add(i)) {
                throw new IllegalStateException("The matrix is not positive.");
            }
        }
        return factor;
    }

    public int size() {
        return size;
    }

    public int member(int place) {
        return members[place];
    }

    /** Appends an index, unless its column depends on the members'. */
    public boolean add(int index) {
        double[] row = lower[size];
        for (int i = 0; i < size; i++) {
            row[i] = matrix[index][members[i]];
        }
        forward(row);
        double pivot = matrix[index][index] + ridge - Vectors.dot(row, row, size);
        if (!(pivot > DEPENDENT * matrix[index][index])) {
            return false;
        }
        row[size] = Math.sqrt(pivot);
        members[size++] = index;
        return true;
    }

    /** Removes the member at {@code place}; Givens rotations make the factor triangular again. */
    public void remove(int place) {
        double[] spare = lower[place];
        size--;
        System.arraycopy(lower, place + 1, lower, place, size - place);
        System.arraycopy(members, place + 1, members, place, size - place);
        lower[size] = spare;
        for (int j = place; j < size; j++) {
            double norm = Math.hypot(lower[j][j], lower[j][j + 1]);
            double cos = lower[j][j] / norm;
            double sin = lower[j][j + 1] / norm;
            for (int i = j; i < size; i++) {
                double left = lower[i][j];
                lower[i][j] = cos * left + sin * lower[i][j + 1];
                lower[i][j + 1] = cos * lower[i][j + 1] - sin * left;
            }
        }
    }

    /** Replaces a vector, in the members' order, by the matrix's inverse times it. */
    public void solve(double[] vector) {
        forward(vector);
        for (int i = size - 1; i >= 0; i--) {
            double[] row = lower[i];
            double value = vector[i] / row[i];
            vector[i] = value;
            for (int j = 0; j < i; j++) {
                vector[j] -= value * row[j];
            }
        }
    }

    private void forward(double[] vector) {
        for (int i = 0; i < size; i++) {
            vector[i] = (vector[i] - Vectors.dot(lower[i], vector, i)) / lower[i][i];
        }
    }
}
