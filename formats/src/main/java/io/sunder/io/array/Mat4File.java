package io.sunder.io.array;

import io.sunder.io.file.InputFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Level 4 MAT files: for each matrix five integers (type, rows, columns, complex, name's length), name and values. */
final class Mat4File {
    private static final int HEADER = 20;
    /** By the tens of the type. Its thousands give the byte order, and its units are 0 for a full numeric matrix. */
    private static final Element[] ELEMENTS = {Element.F8, Element.F4, Element.I4, Element.I2, Element.U2, Element.U1};

    private Mat4File() {}

    static boolean recognises(InputFile file) {
        return header(file, 0).isPresent();
    }

    private static Optional<ByteBuffer> header(InputFile file, long position) {
        if (file.size() - position < HEADER) {
            return Optional.empty();
        }
        ByteBuffer header = file.bytes(position, HEADER, ByteOrder.BIG_ENDIAN);
        boolean big = header.getInt(0) / 1000 == 1;
        int type = big
                ? header.getInt(0) - 1000
                : header.order(ByteOrder.LITTLE_ENDIAN).getInt(0);
        int nameLength = header.getInt(16);
        boolean valid = type >= 0
                && type / 10 < ELEMENTS.length
                && type % 10 <= 2
                && Math.min(header.getInt(4), header.getInt(8)) >= 0
                && header.getInt(12) >>> 1 == 0
                && nameLength > 1
                && nameLength <= 256
                && file.text(position + HEADER, nameLength).indexOf('\0') == nameLength - 1;
        return valid ? Optional.of(header) : Optional.empty();
    }

    static List<Variable> variables(InputFile file) {
        file.checkFits((double) file.size());
        List<Variable> variables = new ArrayList<>();
        for (long position = 0; position < file.size(); ) {
            ByteBuffer header = header(file, position).orElseThrow(() -> file.damaged("a matrix has no valid header"));
            int type = header.getInt(0) % 1000;
            int[] shape = {header.getInt(4), header.getInt(8)};
            boolean complex = header.getInt(12) == 1;
            String name = file.text(position + HEADER, header.getInt(16) - 1);
            Element element = ELEMENTS[type / 10];
            position += HEADER + header.getInt(16);
            int bytes = (int) (Variable.count(shape) * element.bytes() * (complex ? 2 : 1));
            ByteBuffer data = file.bytes(position, bytes, header.order());
            String kind = type % 10 == 1 ? "text" : type % 10 == 2 ? "sparse" : complex ? "complex" : "";
            variables.add(kind.isEmpty() ? element.array(file, name, shape, true, data) : Variable.other(name, kind));
            position += bytes;
        }
        return variables;
    }
}
