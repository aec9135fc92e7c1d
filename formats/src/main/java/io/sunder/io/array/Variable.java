package io.sunder.io.array;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A named value in a MAT, NumPy or HDF5 file.
 *
 * @param name with a dot before a structure's field; empty for the one array of an NPY file
 * @param otherKind what it is if not an array of real numbers, such as "text"; otherwise empty
 * @param shape as MATLAB or NumPy shows it
 * @param columnMajor whether the first index runs fastest
 * @param loader gives the values by their place in storage, while the file is open
 */
@SuppressWarnings("ArrayRecordComponent")
public record Variable(
        String name, String otherKind, int[] shape, boolean columnMajor, Supplier<IntToDoubleFunction> loader) {

    static Variable other(String name, String kind) {
        return new Variable(name, kind, new int[] {0}, false, () -> index -> Double.NaN);
    }

    /** Returns the number of values in an array of some shape, as a double so that no header can overflow it. */
    static double count(int[] shape) {
        double count = 1;
        for (int size : shape) {
            count *= size < 0 ? Double.NaN : size;
        }
        return count;
    }

    public double count() {
        return count(shape);
    }

    /** Returns how far apart in storage two neighbours along {@code axis} are. */
    public int stride(int axis) {
        return (int)
                count(columnMajor ? Arrays.copyOf(shape, axis) : Arrays.copyOfRange(shape, axis + 1, shape.length));
    }

    /** Returns [row][column] of the plane that starts at {@code first} in storage; an axis of -1 gives one row. */
    public float[][] matrix(IntToDoubleFunction values, int first, int rowAxis, int columnAxis) {
        float[][] matrix = new float[rowAxis < 0 ? 1 : shape[rowAxis]][columnAxis < 0 ? 1 : shape[columnAxis]];
        int rowStep = rowAxis < 0 ? 0 : stride(rowAxis);
        int columnStep = columnAxis < 0 ? 0 : stride(columnAxis);
        for (int row = 0; row < matrix.length; row++) {
            for (int column = 0; column < matrix[row].length; column++) {
                matrix[row][column] = (float) values.applyAsDouble(first + row * rowStep + column * columnStep);
            }
        }
        return matrix;
    }

    /** Returns its name and shape, for a message. */
    public String describe() {
        String sizes = Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(" x "));
        String what = !otherKind.isEmpty() ? otherKind : count() == 0 ? "empty" : sizes.isEmpty() ? "1" : sizes;
        return (name.isEmpty() ? "an array" : "'" + name + "'") + " (" + what + ")";
    }
}
