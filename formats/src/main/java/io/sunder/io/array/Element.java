package io.sunder.io.array;

import io.sunder.io.file.InputFile;
import java.nio.ByteBuffer;

/** The numeric types of MAT and NPY files, under NumPy's codes: signed, unsigned or float, and the bytes. */
enum Element {
    I1,
    U1,
    I2,
    U2,
    I4,
    U4,
    I8,
    U8,
    F2,
    F4,
    F8;

    int bytes() {
        return name().charAt(1) - '0';
    }

    /** Returns the array that fills {@code data} from its position to its limit. */
    Variable array(InputFile file, String name, int[] shape, boolean columnMajor, ByteBuffer data) {
        double needed = Variable.count(shape) * bytes();
        if (needed > data.remaining()) {
            throw file.truncated("an array needs " + (long) needed + " bytes but has " + data.remaining());
        }
        if (needed != data.remaining()) {
            throw file.damaged("an array's shape does not fit its " + data.remaining() + " bytes");
        }
        ByteBuffer values = data.slice().order(data.order());
        int size = bytes();
        return new Variable(name, "", shape, columnMajor, () -> index -> read(values, size * index));
    }

    private double read(ByteBuffer data, int at) {
        return switch (this) {
            case I1 -> data.get(at);
            case U1 -> data.get(at) & 0xFF;
            case I2 -> data.getShort(at);
            case U2 -> data.getChar(at);
            case I4 -> data.getInt(at);
            case U4 -> (double) Integer.toUnsignedLong(data.getInt(at));
            case I8 -> (double) data.getLong(at);
            case U8 -> (double) data.getLong(at) + (data.getLong(at) < 0 ? 0x1p64 : 0);
            case F2 -> half(data.getShort(at));
            case F4 -> data.getFloat(at);
            case F8 -> data.getDouble(at);
        };
    }

    private static double half(short bits) {
        int exponent = bits >> 10 & 31;
        int fraction = bits & 1023;
        double magnitude = exponent == 31
                ? Double.NaN
                : Math.scalb((double) (exponent == 0 ? 2 * fraction : 1024 + fraction), exponent - 25);
        return bits < 0 ? -magnitude : magnitude;
    }
}
