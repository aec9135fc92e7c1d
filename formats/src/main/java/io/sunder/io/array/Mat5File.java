package io.sunder.io.array;

import io.sunder.io.file.InputFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.InflaterInputStream;

/** Level 5 MAT files, which MATLAB writes unless told -v7.3: numeric arrays, at the top or in single structures. */
final class Mat5File {
    private static final int HEADER = 128;
    private static final int MAX_DEPTH = 4;
    // Types of data element.
    private static final int MATRIX = 14;
    private static final int COMPRESSED = 15;
    // Classes of array, and their flags.
    private static final int STRUCTURE = 2;
    private static final int DOUBLE = 6;
    private static final int UINT64 = 15;
    private static final int OPAQUE = 17;
    private static final int COMPLEX = 0x800;
    private static final int LOGICAL = 0x200;

    private record Item(int type, ByteBuffer content) {}

    private final InputFile file;
    private final List<Variable> variables = new ArrayList<>();

    private Mat5File(InputFile file) {
        this.file = file;
    }

    static List<Variable> variables(InputFile file) {
        file.checkFits((double) file.size());
        ByteOrder order = file.text(HEADER - 2, 2).equals("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        ByteBuffer body = file.bytes(HEADER, (int) file.size() - HEADER, order);
        Mat5File parser = new Mat5File(file);
        Unpacker unpacker = new Unpacker(file);
        while (body.hasRemaining()) {
            Item item = parser.next(body);
            parser.matrix(item.type() == COMPRESSED ? parser.inflate(item.content(), unpacker) : item, "", 0);
        }
        return parser.variables;
    }

    private Item inflate(ByteBuffer content, Unpacker unpacker) {
        byte[] packed = new byte[content.remaining()];
        content.get(packed);
        try (InputStream stream = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            return next(ByteBuffer.wrap(unpacker.drain(stream)).order(content.order()));
        } catch (IOException e) {
            throw file.damaged("a variable cannot be unpacked (" + e.getMessage() + ")");
        }
    }

    /** An element is a type, a size and the content, padded to 8 bytes; a small one fits all three into 8. */
    private Item next(ByteBuffer in) {
        if (in.remaining() < 8) {
            throw file.truncated("it ends inside a variable");
        }
        int word = in.getInt();
        boolean small = word >>> 16 != 0;
        int type = word & 0xFFFF;
        int size = small ? word >>> 16 : in.getInt();
        if (size < 0 || size > (small ? 4 : in.remaining())) {
            throw file.truncated("a variable is longer than what is left of it");
        }
        ByteBuffer content = in.slice(in.position(), size).order(in.order());
        int padded = small ? 4 : type == COMPRESSED ? size : size + (-size & 7);
        in.position(in.position() + Math.min(padded, in.remaining()));
        return new Item(type, content);
    }

    /** Adds a matrix: a variable at the top, which carries its name, or the structure's field {@code field}. */
    private void matrix(Item item, String field, int depth) {
        ByteBuffer in = item.content();
        if (item.type() != MATRIX) {
            throw file.damaged("it holds something that is not a variable");
        }
        if (!in.hasRemaining()) {
            return;
        }
        int flags = integers(next(in))[0];
        int kind = flags & 0xFF;
        int[] shape = kind == OPAQUE ? new int[0] : integers(next(in));
        String name = field + text(next(in).content());
        if (name.isEmpty()) {
            return; // MATLAB's own bookkeeping for objects.
        }
        if (kind == STRUCTURE && Variable.count(shape) == 1 && depth < MAX_DEPTH) {
            fields(in, name, depth);
        } else if (kind >= DOUBLE && kind <= UINT64 && (flags & (COMPLEX | LOGICAL)) == 0) {
            // Values may be stored in a narrower type than their class.
            Item values = next(in);
            variables.add(element(values.type()).array(file, name, shape, true, values.content()));
        } else {
            variables.add(Variable.other(name, describe(kind, flags)));
        }
    }

    private void fields(ByteBuffer in, String name, int depth) {
        int width = integers(next(in))[0];
        ByteBuffer names = next(in).content();
        for (int at = 0; width > 0 && width <= names.limit() - at; at += width) {
            matrix(next(in), name + "." + text(names.slice(at, width)), depth + 1);
        }
    }

    private int[] integers(Item item) {
        int[] values = new int[item.content().remaining() / 4];
        if (values.length == 0) {
            throw file.damaged("a variable lacks its class or shape");
        }
        item.content().asIntBuffer().get(values);
        return values;
    }

    private static String text(ByteBuffer bytes) {
        String text = StandardCharsets.ISO_8859_1.decode(bytes) + "\0";
        return text.substring(0, text.indexOf('\0'));
    }

    private Element element(int type) {
        return switch (type) {
            case 1 -> Element.I1;
            case 2 -> Element.U1;
            case 3 -> Element.I2;
            case 4 -> Element.U2;
            case 5 -> Element.I4;
            case 6 -> Element.U4;
            case 7 -> Element.F4;
            case 9 -> Element.F8;
            case 12 -> Element.I8;
            case 13 -> Element.U8;
            default -> throw file.damaged("an array's values have no numeric type");
        };
    }

    private static String describe(int kind, int flags) {
        return switch (kind) {
            case 1 -> "cells";
            case STRUCTURE -> "structures";
            case 4 -> "text";
            case 5 -> "sparse";
            default -> (flags & COMPLEX) != 0 ? "complex" : (flags & LOGICAL) != 0 ? "logical" : "an object";
        };
    }
}
